using GpuBim.Geometry;
using GpuBim.Validation;

namespace GpuBim.Benchmarks.Sections;

/// <summary>Moves and turns every ellipsoid of a suspension a little, in a random direction and about a random axis.</summary>
internal static class RandomStep
{
    /// <summary>The length of a move in outer radii, and the angle of a turn in radians.</summary>
    private const double Size = 0.01;

    private const int MaxTries = 1000;

    /// <summary>The bodies move one by one. A move that would leave less than the least gap is drawn again.</summary>
    public static Scene From(Scene scene, SplitMix random)
    {
        Conductor[] bodies = [.. scene.Bodies];
        for (int index = 0; index < bodies.Length; index++)
        {
            Conductor body = bodies[index];
            bodies[index] = Enumerable.Range(0, MaxTries)
                .Select(_ => Moved(body, random))
                .FirstOrDefault(moved => bodies.All(other => other == body || AreApart(moved, other)))
                ?? throw new BenchmarkException($"body {index + 1} has no room to move; draw a looser packing.");
        }

        return new(bodies);
    }

    private static Conductor Moved(Conductor body, SplitMix random)
    {
        Vector3D move = Size * body.Shape.OuterRadius * random.Direction();
        var turn = Rotation.About(random.Direction(), double.RadiansToDegrees(Size));
        return new(body.Shape, body.Center + move, body.Orientation.Then(turn), body.Charge);
    }

    private static bool AreApart(Conductor first, Conductor second) =>
        (first.Center - second.Center).Length > first.Shape.OuterRadius + second.Shape.OuterRadius + Suspension.LeastGap
        || Gap.Between(first.Surface, second.Surface).Width > Suspension.LeastGap;
}
