using CsCheck;
using GpuBim.Analytic;

namespace GpuBim.Tests.Analytic;

/// <summary>Random bodies and scenes for the properties of the analytic path.</summary>
internal static class Arbitrary
{
    public static Gen<Vector3D> Direction { get; } = Gen.Select(Between(-1, 1), Between(0, 2), (z, halfTurns) =>
        Math.Sqrt(1 - z * z) * new Vector3D(double.CosPi(halfTurns), double.SinPi(halfTurns), 0) + z * Vector3D.UnitZ);

    public static Gen<Rotation> Turn { get; } = Gen.Select(Direction, Between(0, 360), Rotation.About);

    /// <summary>A sphere, or a spheroid with κ from 1/20 to 20, whose longest semi-axis is from 0.3 to 1.</summary>
    public static Gen<Spheroid> Shape { get; } = Gen.Select(
        Gen.Frequency((1, Gen.Const(1.0)), (3, Between(-3, 3).Select(Math.Exp))),
        Between(0.3, 1),
        (kappa, size) => new Spheroid(size * Math.Min(kappa, 1), kappa));

    public static Gen<Particle> Body { get; } = Gen.Select(
        Shape, Direction, Direction, Between(-2, 2), (shape, center, axis, charge) => new Particle(shape, center, axis, charge));

    /// <summary>Two or three charged bodies, each within 0.3 of its own corner of a triangle with sides of 3 or more.</summary>
    public static Gen<Scene> Cluster { get; } = Gen.Select(Shape, Direction, Turn, Between(0.5, 2), Gen.Bool)
        .Select((shape, shift, turn, charge, positive) => new Conductor(shape, 0.3 * shift, turn, positive ? charge : -charge))
        .Array[2, 3]
        .Select(bodies => new Scene(bodies.Select((body, i) =>
            new Conductor(body.Shape, body.Center + new Vector3D(3 * (i % 2), 3 * (i / 2), 0), body.Orientation, body.Charge))));

    public static Gen<double> Between(double low, double high) => Gen.Double.Unit.Select(u => low + (high - low) * u);

    /// <summary>Checks a property on the same cases in every run; a failure names its seed.</summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> property)
    {
        var seeds = new PCG(1, 2024);
        for (int i = 0; i < count; i++)
        {
            cases.Sample(property, seed: new PCG(1, seeds.Next64()).ToString(), iter: 1, threads: 1);
        }
    }
}
