namespace GpuBim.NearContact;

/// <summary>The method <c>lubrication</c>: Φ and the loads from the constants at contact.</summary>
internal static class LubricationLaw
{
    /// <summary>Beyond this neglected term in Φ, the user is warned.</summary>
    private const double Rough = 1e-2;

    public static string? WhyNot(Scene scene)
    {
        if (scene.Bodies.Count != 2)
        {
            return "it needs exactly two bodies";
        }

        if (!scene.HasOnlyEllipsoids)
        {
            return "it needs ellipsoids";
        }

        return WhyNotAtItsGap(scene) ?? ContactLimit.WhyNot(ContactPath.AlongNormal(scene));
    }

    /// <summary>Why a law that has been fitted does not hold at the gap of a scene, or null if it does.</summary>
    public static string? WhyNotAtItsGap(Scene scene)
    {
        Scene space = scene.InFreeSpace;
        double gap = space.GapBetween(0, 1).Width;
        double limit = scene.Bodies.Min(body => body.Shape.OuterRadius);
        return gap > limit * (1 + 1e-9)
            ? space.DescribeGap(0, 1)
                + FormattableString.Invariant($" is above its limit of {limit:G3}, the size of the smaller body")
            : gap <= space.GapRounding(0, 1) ? "the gap is lost in the rounding of the coordinates"
            : null;
    }

    public static Solution[] Solve(
        Scene[] scenes, SolverOptions options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        ContactLimit limit = ContactLimit.Fit(ContactPath.AlongNormal(scenes[0]), options, progress, cancellation);
        return Array.ConvertAll(scenes, scene => Evaluate(limit, scene));
    }

    public static Solution Evaluate(ContactLimit limit, Scene scene)
    {
        Solution law = limit.Leading(scene);
        Solution last = limit.Samples[^1].Solution;
        Solution? failed = limit.Samples.Select(sample => sample.Solution).FirstOrDefault(solution => !solution.Converged);
        ErrorEstimate neglected = law.DifferenceFrom(limit.Corrected(scene))
            .Max(Solvers.Adaptivity.Rounding.OfGaps(scene.InFreeSpace))
            .Max(last.ErrorEstimate ?? default);
        string[] tooWide = neglected.PotentialMatrix <= Rough ? [] :
            [FormattableString.Invariant(
                $"the gap is too wide for the lubrication law, whose error is about {neglected.PotentialMatrix:0e0}; use auto.")];
        return law with
        {
            ErrorEstimate = neglected,
            Converged = failed is null,
            Warnings = [.. failed?.Warnings ?? [], .. tooWide],
            Device = last.Device,
            Unknowns = last.Unknowns,
            Iterations = last.Iterations,
        };
    }
}
