namespace GpuBim.Discretization.Interior;

/// <summary>
/// How finely a body's interior charges are laid. It comes in whole levels, so that congruent bodies can share a basis. The
/// constants are fitted to random clusters and packings of spheres, spheroids and triaxial ellipsoids.
/// </summary>
internal readonly record struct Resolution(int Level)
{
    private const double LevelsPerUnit = 16;

    /// <summary>The error falls like exp(−this × <see cref="Density"/>).</summary>
    private const double Convergence = 5.8;

    /// <summary>At this density, the reduced solution of a few bodies has about this error.</summary>
    private const double ReferenceDensity = 2.2, ReferenceError = 1e-5;

    /// <summary>
    /// The error of the worst of n bodies is about n to this power times that of one. A second step would cost far more than the
    /// charges that allow for that at once.
    /// </summary>
    private const double PowerOfCrowding = 0.25;

    /// <summary>A lone sphere then has 20 charges. With fewer, the reduced space would lack its quadrupoles.</summary>
    private const double MinDensity = 1.25;

    /// <summary>The energy matrix has a condition number of about 1/<see cref="Error"/>, which here meets rounding.</summary>
    private const double MaxDensityInSphere = 4.25;

    /// <summary>
    /// Beyond this density, the error of a fitted energy matrix outgrows its least eigenvalues, and more charges do harm. A first
    /// mesh leaves the second number below it for refinement.
    /// </summary>
    private const double MaxDensityOfFit = 3, RoomToRise = 0.125;

    /// <summary>The number of charges along a length of one <see cref="SingularityDepth"/>.</summary>
    public double Density => Level / LevelsPerUnit;

    /// <summary>About the relative error of the reduced solution.</summary>
    public double Error => ReferenceError * Math.Exp(Convergence * (ReferenceDensity - Density));

    /// <summary>The resolution at which so many bodies usually meet a tolerance.</summary>
    public static Resolution For(double tolerance, int bodies)
    {
        double gain = Math.Pow(bodies, PowerOfCrowding) * ReferenceError / tolerance;
        return Of(Math.Max(MinDensity, ReferenceDensity + Math.Log(gain) / Convergence));
    }

    /// <summary>The resolution that should divide the error by some gain.</summary>
    public Resolution Raised(double gain, Ellipsoid shape) =>
        Of(Math.Min(Density + Math.Log(gain) / Convergence, MaxDensityIn(shape)));

    /// <summary>Whether a shape can start at this resolution.</summary>
    public bool Suits(Ellipsoid shape) => Density + RoomToRise <= MaxDensityIn(shape);

    /// <summary>The number of charges on a body with some <see cref="GradedCells.ScaledArea"/>.</summary>
    public int CountFor(double scaledArea) => (int)Math.Ceiling(Density * Density * scaledArea);

    private static Resolution Of(double density) => new((int)Math.Ceiling(LevelsPerUnit * density));

    private static double MaxDensityIn(Ellipsoid shape) => shape.IsSphere ? MaxDensityInSphere : MaxDensityOfFit;
}
