using static System.FormattableString;

namespace GpuBim;

/// <summary>Judges whether a solution meets the tolerance.</summary>
internal static class Verdict
{
    /// <summary>A warning suggests a looser tolerance only up to this one, which still leaves one digit.</summary>
    private const double LoosestSuggestion = 0.1;

    /// <summary>
    /// Returns the solution with its estimate and, if that misses the tolerance, a warning that names the obstacle and the cure.
    /// </summary>
    public static Solution Judged(this Solution solution, ErrorEstimate estimate, double tolerance, string obstacle)
    {
        Solution judged = solution with { ErrorEstimate = estimate, Converged = estimate.Tolerance <= tolerance };
        double within = Math.Pow(10, Math.Ceiling(Math.Log10(estimate.Tolerance)));
        string cure = within <= LoosestSuggestion
            ? Invariant($"try a tolerance of {within:0e0}")
            : "trust no digit of this result";
        string warning = Invariant($"the tolerance {tolerance:0.##e0} was not met: {obstacle}; {cure}.");
        return judged.Converged ? judged : judged with { Warnings = [.. solution.Warnings, warning] };
    }

    /// <summary>Returns the size of a force and a torque on the scale of the tolerance; zero where no force acts.</summary>
    public static double OnForceScale(this Solution solution, Vector3D force, Vector3D torque) =>
        Math.Max(Discrepancy.Share(force.Length, solution.ForceScale), Discrepancy.Share(torque.Length, solution.TorqueScale));

    /// <summary>
    /// Returns the largest |Qi Qj|/Rij² of any two bodies. A ring's centre may lie in another body, so no distance counts as less
    /// than the two bodies' thickness.
    /// </summary>
    public static double LargestCoulombForce(Scene scene, double[] charges)
    {
        (Vector3D Center, double Radius)[] bodies = [.. scene.Bodies.Select(body => (body.Center, body.Shape.InnerRadius))];
        double largest = 0;
        for (int j = 1; j < bodies.Length; j++)
        {
            for (int i = 0; i < j; i++)
            {
                double least = bodies[i].Radius + bodies[j].Radius;
                double square = Math.Max((bodies[i].Center - bodies[j].Center).LengthSquared, least * least);
                largest = Math.Max(largest, Math.Abs(charges[i] * charges[j]) / square);
            }
        }

        return largest;
    }
}
