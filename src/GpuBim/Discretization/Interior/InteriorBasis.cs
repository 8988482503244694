using GpuBim.Numerics;

namespace GpuBim.Discretization.Interior;

/// <summary>
/// Point charges inside an ellipsoid, each of which stands for the surface density that has the same potential outside. Those
/// densities are the basis of a Galerkin method (the method of fundamental solutions).
/// <para>
/// Such a density takes the mean of any potential from outside to its value at the point. So other bodies act on this one, and it
/// on them, through plain sums over the points, and its dipole, force and torque are those of the point charges. Only its action
/// on itself needs more: the <see cref="EnergyMatrix"/> H = L Lᵀ. The energy of charges q is |Lᵀq|², and we call Lᵀq their
/// modes. The points are sorted so that the leading ones cover the body more coarsely, and span the reduced trial space.
/// </para>
/// </summary>
internal sealed class InteriorBasis
{
    /// <summary>
    /// The reduced space keeps this share of the points, which makes its error about ten times as large. With 0.8 the difference
    /// of the two solutions was at times below the error of the full one.
    /// </summary>
    private const double ReducedShare = 0.7;

    /// <summary>
    /// The charges of the highest modes cancel to the root of the least pivot, both as sources and as targets. Below this pivot,
    /// floats leave too few digits of their coupling: at 5e-7 the iteration took seven times the steps.
    /// </summary>
    private const double MinPivotInFloats = 3e-5;

    private readonly int reducedCount;

    /// <summary>Lays the charges, and factors their energy matrix.</summary>
    public InteriorBasis(SingularityDepth depth, GradedCells cells, Resolution resolution, CancellationToken cancellation)
    {
        Depth = depth;
        Resolution = resolution;
        var layout = new ChargeLayout(depth, cells, resolution, cancellation);

        // Pivoting alone would keep nearly all points at a gap in the reduced space, and so hide their error.
        int leading = (int)(ReducedShare * layout.Points.Length);
        Factor = new(layout.Energies, leading, cancellation);
        reducedCount = (int)(ReducedShare * Factor.Order.Length);
        Points = Array.ConvertAll(Factor.Order, k => layout.Points[k]);
        Images = Array.ConvertAll(Factor.Order, k => layout.Images[k]);
        Area = layout.Area;
        ModesOfUnitPotential = [.. Points.Select(_ => 1.0)];
        Factor.Solve(ModesOfUnitPotential);
    }

    public SingularityDepth Depth { get; }

    public Resolution Resolution { get; }

    /// <summary>The positions of the charges, in the coordinates of the shape.</summary>
    public Vector3D[] Points { get; }

    /// <summary>Their mirror images in the surface.</summary>
    public Vector3D[] Images { get; }

    /// <summary>The factor L of the energy matrix.</summary>
    public CholeskyFactor Factor { get; }

    /// <summary>The area of the body's surface.</summary>
    public double Area { get; }

    /// <summary>L⁻¹1, the modes of the lone body at unit potential. Its square is the capacitance.</summary>
    public double[] ModesOfUnitPotential { get; }

    /// <summary>Whether the rough sums of an iteration may be in floats.</summary>
    public bool SuitsFloats => Factor.LeastPivot > MinPivotInFloats;

    /// <summary>The number of leading points that span the full or the reduced trial space.</summary>
    public int CountIn(bool isReduced) => isReduced ? reducedCount : Points.Length;

    /// <summary>Lᵀq for some charges q.</summary>
    public double[] Modes(ReadOnlySpan<double> charges)
    {
        double[] modes = [.. charges];
        Factor.MultiplyTransposed(modes);
        return modes;
    }

    /// <summary>Hq, the potential that the density of some charges has at the points.</summary>
    public double[] OwnPotential(ReadOnlySpan<double> charges)
    {
        double[] values = Modes(charges);
        Factor.Multiply(values);
        return values;
    }

    /// <summary>
    /// The unit charge of least energy in a trial space, and the capacitance. If it is to be centred, that is the least among
    /// those without a dipole, since the small one that the discretisation leaves would swamp what a distant neighbour induces.
    /// </summary>
    public (double[] Charges, double Capacitance) Equilibrium(bool isReduced, bool isCentred)
    {
        int count = CountIn(isReduced);
        double[] modes = ModesOfUnitPotential[..count];
        if (isCentred)
        {
            // The dipole along an axis is the product with the modes of the potential x, so those are projected out.
            double[][] linear = Array.ConvertAll(Rotation.Identity.Axes, axis => Array.ConvertAll(Points[..count], axis.Dot));
            Array.ForEach(linear, values => Factor.Solve(values));
            double[] dipole = Array.ConvertAll(linear, values => Dense.Dot(values, modes));
            double[] weights = new LuFactors(InnerProducts.Of(linear, linear)).Solve(dipole);
            foreach ((double weight, double[] values) in weights.Zip(linear))
            {
                Dense.AddScaled(modes, -weight, values);
            }
        }

        double capacitance = Dense.Dot(modes, modes);
        Factor.SolveTransposed(modes);
        Dense.Scale(modes, 1 / Dense.Sum(modes));
        return ([.. modes, .. new double[Points.Length - count]], capacitance);
    }

    /// <summary>Replaces some charges by the nearest in energy that the reduced space has.</summary>
    public void Reduce(Span<double> charges)
    {
        int kept = CountIn(isReduced: true);
        if (charges[kept..].ContainsAnyExcept(0))
        {
            Factor.MultiplyTransposed(charges);
            Factor.SolveTransposed(charges[..kept]);
            charges[kept..].Clear();
        }
    }

    /// <summary>
    /// The charges that have the same potential at the images as some columns of charges of another basis on the same shape.
    /// </summary>
    public double[][] Interpolate(InteriorBasis other, double[][] columns)
    {
        if (other == this)
        {
            return columns;
        }

        double[][] ofOther = EnergyMatrix.Potentials(Images, other.Points);
        double[][] values = Array.ConvertAll(columns, charges => Array.ConvertAll(ofOther, row => Dense.Dot(row, charges)));
        return new LuFactors(EnergyMatrix.Potentials(Images, Points)).SolveForLast(values, Points.Length);
    }
}
