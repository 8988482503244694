using GpuBim.Geometry;

namespace GpuBim.Validation;

/// <summary>
/// Draws suspensions of randomly turned ellipsoids with the charges 1, −1 and 2. By default they are spheres of radius 1.
/// </summary>
/// <example>
/// <code>
/// Scene rods = new RandomPacking(count: 1000) { Kappa = (1.5, 3) }.InCube(volumeFraction: 0.2, leastGap: 1e-3);
/// </code>
/// </example>
/// <param name="count">The number of bodies.</param>
/// <param name="seed">The same seed gives the same scene.</param>
internal sealed class RandomPacking(int count, int seed = 1)
{
    /// <summary>At volume fraction 0.3 a body takes some hundreds of tries, so these run out only near jamming.</summary>
    private const int MaxTries = 200_000;

    private static readonly double[] Charges = [1, -1, 2];

    /// <summary>The range of the semi-axis along a body's own z, which is drawn uniformly.</summary>
    public (double Low, double High) A { get; init; } = (1, 1);

    /// <summary>The range of that semi-axis over the other two, which is drawn uniformly.</summary>
    public (double Low, double High) Kappa { get; init; } = (1, 1);

    /// <summary>Whether κ is drawn apart for x and for y, which makes triaxial ellipsoids instead of spheroids.</summary>
    public bool IsTriaxial { get; init; }

    /// <summary>
    /// Returns a packing by random sequential addition, the largest bodies first. The centres lie in a cube with a corner at the
    /// origin, and the bodies may reach out of it.
    /// </summary>
    /// <param name="volumeFraction">The volume of the bodies over that of the cube. Spheres jam at 0.38.</param>
    /// <param name="leastGap">The length that every gap exceeds.</param>
    /// <exception cref="InvalidInputException">The bodies jam before all are placed.</exception>
    public Scene InCube(double volumeFraction, double leastGap)
    {
        var random = new SplitMix(seed, index: 0);
        Ellipsoid[] shapes = DrawShapes(random);
        double side = Math.Cbrt(shapes.Sum(Volume) / Require.Positive(volumeFraction, "the volume fraction"));
        return Pack(shapes, leastGap, random, _ => DrawPoint(random, 0, side));
    }

    /// <summary>Returns the bodies on a cubic lattice, each moved from its site by up to a jitter along each axis.</summary>
    /// <param name="spacing">The distance between sites.</param>
    /// <param name="jitter">The greatest offset.</param>
    /// <param name="leastGap">The length that every gap exceeds.</param>
    /// <exception cref="InvalidInputException">A body has no room at its site.</exception>
    public Scene OnLattice(double spacing, double jitter, double leastGap)
    {
        var random = new SplitMix(seed, index: 0);
        Vector3D Near(int site) => spacing * SpheroidLattice.Site(site, count) + DrawPoint(random, -jitter, jitter);
        return Pack(DrawShapes(random), leastGap, random, Near);
    }

    private static double Volume(Ellipsoid shape) => 4 * Math.PI / 3 * shape.SemiAxes.X * shape.SemiAxes.Y * shape.SemiAxes.Z;

    private static Vector3D DrawPoint(SplitMix random, double low, double high) =>
        new(random.Uniform(low, high), random.Uniform(low, high), random.Uniform(low, high));

    private Ellipsoid[] DrawShapes(SplitMix random)
    {
        Ellipsoid Draw()
        {
            double a = random.Uniform(A.Low, A.High);
            double kappa = random.Uniform(Kappa.Low, Kappa.High);
            return IsTriaxial ? new Ellipsoid(a / kappa, a / random.Uniform(Kappa.Low, Kappa.High), a)
                : kappa == 1 ? new Sphere(a)
                : new Spheroid(a, kappa);
        }

        bool areEqual = A.Low == A.High && Kappa.Low == Kappa.High;
        return [.. areEqual ? Enumerable.Repeat(Draw(), count) : Enumerable.Range(0, count).Select(_ => Draw())];
    }

    private Scene Pack(Ellipsoid[] shapes, double leastGap, SplitMix random, Func<int, Vector3D> drawCenter)
    {
        var placed = new PackingGrid(shapes.Max(shape => shape.OuterRadius), Require.Positive(leastGap, "the least gap"));
        Conductor Place(int index)
        {
            Ellipsoid shape = shapes[index];
            for (int tried = 0; tried < MaxTries; tried++)
            {
                Rotation orientation = shape is Sphere ? Rotation.Identity : random.Orientation();
                var body = new PlacedEllipsoid(shape, drawCenter(index), orientation);
                if (placed.TryAdd(body))
                {
                    return new(shape, body.Center, orientation, random.Pick(Charges));
                }
            }

            throw new InvalidInputException($"body {index + 1} of {count} finds no room; give more space, or a smaller gap.");
        }

        var bodies = new Conductor[count];
        foreach (int index in Enumerable.Range(0, count).OrderByDescending(index => Volume(shapes[index])))
        {
            bodies[index] = Place(index);
        }

        return new(bodies);
    }
}
