using System.Runtime.CompilerServices;

namespace GpuBim.Discretization.Interior;

/// <summary>
/// Places the interior charges of an ellipsoid, and finds their energy matrix. Their feet on the surface are spaced in proportion
/// to the <see cref="SingularityDepth"/>, and each charge lies under its foot at about that depth.
/// </summary>
internal sealed class ChargeLayout
{
    /// <summary>
    /// The surface rule has this many nodes along the spacing of the charges. With 1.5 the error of the fit is ten times that of
    /// the discretisation, and 3 gains little.
    /// </summary>
    private const double Oversampling = 2.1;

    /// <summary>
    /// The fit takes this many times more images than there are charges. The estimate cannot see its error, which is then about a
    /// fifth of the discretisation's.
    /// </summary>
    private const double ImagesPerCharge = 1.25;

    /// <summary>
    /// In a flat or slender body the images of a neighbour lie deeper than in a sphere, and deeper charges leave less ripple on
    /// the surface. So the depth of the charges grows by this share of the flatness, 1 − c²/ab. More made the estimate
    /// optimistic.
    /// </summary>
    private const double DepthPerFlatness = 0.45;

    /// <summary>
    /// The error of the fit could leave the energy matrix indefinite in the shortest waves. So its diagonal is raised by this
    /// share of the resolution's error, times the flatness and the relative depth, with which that error grows.
    /// </summary>
    private const double Regularization = 0.2;

    /// <summary>Lays so many charges as a resolution asks for.</summary>
    public ChargeLayout(SingularityDepth depth, GradedCells cells, Resolution resolution, CancellationToken cancellation)
    {
        Ellipsoid shape = depth.Shape;
        double flatness = 1 - Math.Pow(shape.InnerRadius, 3) / (shape.SemiAxes.X * shape.SemiAxes.Y * shape.SemiAxes.Z);
        RuleNode[] rule = cells.Rule(Oversampling * resolution.Density);
        Vector3D[] surface = Array.ConvertAll(rule, node => node.Preimage.Times(shape.SemiAxes));
        double[] spacings = Array.ConvertAll(rule, node => depth.Spacing(node.Preimage));
        int count = resolution.CountFor(cells.ScaledArea);
        int[] chosen = Spread(surface, spacings, shape.IsSphere ? count : (int)(ImagesPerCharge * count));
        Vector3D[] feet = Array.ConvertAll(chosen, k => rule[k].Preimage);
        Points = Array.ConvertAll(feet[..count], u => depth.OnConfocal(u, (1 + DepthPerFlatness * flatness) * depth.Relative(u)));
        Images = Array.ConvertAll(feet, u => depth.OnConfocal(u, -depth.Relative(u)));
        Area = rule.Sum(node => node.Area);
        if (shape.IsSphere)
        {
            Energies = EnergyMatrix.InSphere(shape.OuterRadius, Points);
            return;
        }

        // A wave of potential φ has the energy ∮ φ² dS over its wavelength.
        double[] weights = [.. rule.Zip(spacings, (node, spacing) => node.Area / spacing)];
        Energies = EnergyMatrix.ByFit(Points, Images, surface, weights, cancellation);
        for (int k = 0; k < count; k++)
        {
            Energies[k][k] *= 1 + Regularization * resolution.Error * flatness * depth.Relative(feet[k]);
        }
    }

    /// <summary>The charges in the coordinates of the shape. Any leading part of them covers the body evenly.</summary>
    public Vector3D[] Points { get; }

    /// <summary>Their mirror images in the surface, and then any further points outside that the fit took.</summary>
    public Vector3D[] Images { get; }

    /// <summary>The <see cref="EnergyMatrix"/>.</summary>
    public double[][] Energies { get; }

    /// <summary>The area of the body's surface.</summary>
    public double Area { get; }

    /// <summary>
    /// Chooses some candidates by farthest-point sampling: each next one is that which is farthest from those chosen so far, in
    /// units of the spacings.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Spread(Vector3D[] candidates, double[] spacings, int count)
    {
        double[] inverses = Array.ConvertAll(spacings, length => 1 / length);
        double[] squares = Array.ConvertAll(spacings, _ => double.PositiveInfinity);
        var chosen = new int[count];
        int next = Array.IndexOf(spacings, spacings.Min());
        for (int i = 0; i < count; i++)
        {
            chosen[i] = next;
            Vector3D newest = candidates[next];
            double scale = inverses[next];
            double farthest = 0;
            for (int k = 0; k < candidates.Length; k++)
            {
                double square = double.MinNative(squares[k], (candidates[k] - newest).LengthSquared * scale * inverses[k]);
                squares[k] = square;
                if (square > farthest)
                {
                    farthest = square;
                    next = k;
                }
            }
        }

        return chosen;
    }
}
