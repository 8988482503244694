using GpuBim.Analytic;

namespace GpuBim.Tables;

/// <summary>One solve: Φ and its gradient at a gap and a tilt, from which the force follows for any charges.</summary>
internal sealed class Sample
{
    private readonly Graded phi11, phi12, phi22;

    /// <summary>From the result of <see cref="Solve"/>.</summary>
    public Sample(GapCoordinates coordinates, IReadOnlyList<double> numbers)
    {
        double gap = numbers[0];
        double tilt = numbers[1];
        Scene = coordinates.SceneAt(gap, tilt);
        Reflection = new(new(coordinates.Spheroid), new(coordinates.Sphere, Center));
        Point = coordinates.Locate(Center, Vector3D.UnitZ).WithGap(gap);

        // The torque on the spheroid is F × x, and far away holds more digits of the sideways force than F does.
        Vector3D x = Center, sideways = x.Cross(Vector3D.UnitY) / x.LengthSquared;
        Graded Entry(int k) => new(numbers[k], numbers[k + 1] * x.Unit() + numbers[k + 2] * sideways);
        phi11 = Entry(2);
        phi12 = Entry(5);
        phi22 = Entry(8);
        Error = new(numbers[11], numbers[12]);
    }

    public Scene Scene { get; }

    /// <summary>The sphere's centre.</summary>
    public Vector3D Center => Scene.Bodies[1].Center;

    public SecondReflection Reflection { get; }

    public GapPoint Point { get; }

    /// <summary>The solver's own estimate.</summary>
    public ErrorEstimate Error { get; }

    public SymmetricMatrix PotentialMatrix => new(2, (i, j) => (i != j ? phi12 : i == 0 ? phi11 : phi22).Value);

    /// <summary>
    /// Solves for each body neutral in turn, whose small forces must have digits of their own, and for a like-charged pair.
    /// The result is the place; Φ₁₁, Φ₁₂ and Φ₂₂, each with its derivatives in R and in −ψ; and the two error estimates.
    /// </summary>
    public static double[] Solve(
        GapCoordinates coordinates, double gap, double tilt, SolverOptions options, CancellationToken cancellation)
    {
        Scene scene = coordinates.SceneAt(gap, tilt);
        double q1 = SpheroidTheory.Capacitance(coordinates.Spheroid);
        double q2 = coordinates.Gamma;
        IReadOnlyList<Solution> solved =
            Electrostatics.SolveForCharges(scene, [[1, 0], [0, 1], [q1, q2]], Method.Auto, options, null, cancellation);

        // F = −½ Q·∇Φ·Q.
        (double, double, double) Entries(Func<Solution, double> load)
        {
            double first = load(solved[0]);
            double second = load(solved[1]);
            double both = load(solved[2]);
            return (-2 * first, (q1 * q1 * first + q2 * q2 * second - both) / (q1 * q2), -2 * second);
        }

        (double r11, double r12, double r22) = Entries(solution => solution.Forces[1].Dot(scene.Bodies[1].Center.Unit()));
        (double t11, double t12, double t22) = Entries(solution => solution.Torques[0].Y);
        SymmetricMatrix phi = solved[0].PotentialMatrix;
        ErrorEstimate error = solved.Aggregate(
            default(ErrorEstimate), (most, solution) => most.Max(solution.ErrorEstimate ?? default));
        return [gap, tilt, phi[0, 0], r11, t11, phi[0, 1], r12, t12, phi[1, 1], r22, t22, error.PotentialMatrix, error.Forces];
    }

    /// <summary>V = Φ Q, with its gradient at fixed charges.</summary>
    public (Graded First, Graded Second) Potentials(double q1, double q2) => (q1 * phi11 + q2 * phi12, q1 * phi12 + q2 * phi22);

    /// <summary>The solution for any charges.</summary>
    public Solution For(double q1, double q2)
    {
        (Graded v1, Graded v2) = Potentials(q1, q2);
        Vector3D force = -0.5 * (q1 * v1.Gradient + q2 * v2.Gradient);
        return new(Scene.WithCharges([q1, q2]), Method.Bim, PotentialMatrix, [-force, force], [force.Cross(Center), default]);
    }
}
