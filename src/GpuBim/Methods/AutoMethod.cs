using GpuBim.Solvers;

namespace GpuBim.Methods;

/// <summary><see cref="Method.Auto"/>: a closed form if one meets the tolerance, else rings, else the whole surfaces.</summary>
internal static class AutoMethod
{
    /// <summary>The second reflection is taken only if what it neglects is this many times below the tolerance.</summary>
    private const double ReflectionMargin = 100;

    public static Solution[] Solve(Request request)
    {
        // These options exist only in three dimensions, so asking for one asks for that method.
        if (request.Options.CrossCheck || request.Options.LinearSolver == LinearSolver.Picard)
        {
            return request.SolveBy(Method.Bim);
        }

        Solution[]? closed = request.Options.NeedsSurfaceCharge ? null
            : Applies(Method.Exact, request) ? Exactly(request)
            : ByReflection(request);
        return closed ?? request.SolveBy(PrefersRings(request) ? Method.Axial : Method.Bim);
    }

    private static bool Applies(Method method, Request request) =>
        Applicability.WhyNot(request.Scene, method, request.Options) is null;

    /// <summary>Where neither method applies, the axial one has the wider limits to report.</summary>
    private static bool PrefersRings(Request request) =>
        RingDiscretizer.Suits(request.Scene) && (Applies(Method.Axial, request) || !Applies(Method.Bim, request));

    private static Solution[]? Exactly(Request request)
    {
        Solution[] exact = request.SolveBy(Method.Exact);
        return exact.All(solution => solution.Converged) || !Applies(Method.Axial, request) ? exact : null;
    }

    private static Solution[]? ByReflection(Request request)
    {
        Scene scene = request.Scene;
        bool isDistantPair = scene.Bodies.Count == 2 && scene.LeastGap(0, 1) >= 4 * scene.Bodies.Max(b => b.Shape.OuterRadius);
        if (!isDistantPair || !Applies(Method.Reflection2, request))
        {
            return null;
        }

        Solution[] reflected = request.SolveBy(Method.Reflection2);
        double allowed = request.Options.Tolerance / ReflectionMargin;
        return reflected.All(solution => solution.ErrorEstimate?.Tolerance <= allowed) ? reflected : null;
    }
}
