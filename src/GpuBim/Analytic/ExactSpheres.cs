namespace GpuBim.Analytic;

/// <summary>
/// Two spheres at any gap, exact to the rounding of the result. The force is a tiny difference of the series' terms far away,
/// for a small or neutral sphere, and near contact at the contact charge ratio. So the series is summed with enough extra bits
/// for the worst of these, and one formula serves every case.
/// </summary>
internal static class ExactSpheres
{
    /// <summary>The step of the central differences is the gap over 2 to this power, so their error is 1e-36.</summary>
    private const int StepBits = 60;

    /// <summary>The error of converting to doubles, and of the force's direction.</summary>
    private const double Rounding = 4e-16;

    /// <summary>Null if the method applies to the scene, else a clause that says why it does not.</summary>
    public static string? WhyNot(Scene scene) =>
        scene.Bodies.Count == 2 && scene.Bodies.All(body => Particle.From(body) is { IsSphere: true })
            ? null
            : "it needs exactly two spheres";

    /// <summary>Solves a scene of two spheres. The estimate is rounding alone: of the result, and of the gap.</summary>
    public static Solution Solve(Scene scene)
    {
        if (WhyNot(scene) is string reason)
        {
            throw new InvalidInputException($"the exact series does not apply: {reason}; use method bim.");
        }

        Conductor first = scene.Bodies[0];
        Conductor second = scene.Bodies[1];
        double width = scene.GapBetween(0, 1).Width;
        int bits = Precision(first.Shape.OuterRadius, second.Shape.OuterRadius, width);
        BigFloat gap = BigFloat.From(width, bits), step = gap.ScaleB(-StepBits);
        State below = StateAt(gap - step);
        State at = StateAt(gap);
        State above = StateAt(gap + step);

        double repulsion = (double)((below.Energy - above.Energy) / (2 * step));
        Vector3D direction = (second.Center - first.Center).Unit();

        // Starting from zero keeps −0 out of the components.
        Vector3D[] forces = [default(Vector3D) - repulsion * direction, default(Vector3D) + repulsion * direction];
        var solution = new Solution(scene, Method.Exact, Matrix(at.Phi), forces, [default, default], Matrix(at.C));

        // How far Φ and the force move over the uncertainty of the gap.
        BigFloat steps = BigFloat.From(scene.GapRounding(0, 1), bits) / step;
        double phiShift = above.Phi.Zip(at.Phi, (moved, phi) => Math.Abs((double)((moved - phi) * steps))).Max();
        double forceShift = Math.Abs((double)((above.Energy - 2 * at.Energy + below.Energy) / step * steps));
        return solution with
        {
            ErrorEstimate = new(
                Rounding + phiShift / solution.PotentialMatrix.Largest,
                Rounding + solution.OnForceScale(forceShift * direction, default)),
        };

        State StateAt(BigFloat gap)
        {
            (BigFloat c11, BigFloat c12, BigFloat c22) = BisphericalSeries.Capacitances(
                BigFloat.From(first.Shape.OuterRadius, bits), BigFloat.From(second.Shape.OuterRadius, bits), gap);
            BigFloat q1 = BigFloat.From(first.Charge, bits);
            BigFloat q2 = BigFloat.From(second.Charge, bits);
            BigFloat determinant = c11 * c22 - c12 * c12;
            BigFloat[] phi = [c22 / determinant, -c12 / determinant, c11 / determinant];
            return new([c11, c12, c22], phi, (q1 * q1 * phi[0] + q2 * q2 * phi[2]) / 2 + q1 * q2 * phi[1]);
        }
    }

    /// <summary>
    /// Enough bits for a double after two differences, and for the cancellation: the part of the energy that depends on the gap
    /// is at least the fourth power of the shortest length over the longest.
    /// </summary>
    private static int Precision(params double[] lengths) =>
        80 + 2 * StepBits + 4 * (Math.ILogB(lengths.Max()) - Math.ILogB(lengths.Min()));

    private static SymmetricMatrix Matrix(BigFloat[] entries) => new(2, (i, j) => (double)entries[i + j]);

    /// <summary>C and Φ, each as its entries 11, 12 and 22, and the energy at one gap.</summary>
    private readonly record struct State(BigFloat[] C, BigFloat[] Phi, BigFloat Energy);
}
