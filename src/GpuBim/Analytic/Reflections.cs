namespace GpuBim.Analytic;

/// <summary>The first and second reflection for any number of spheres and spheroids.</summary>
internal static class Reflections
{
    /// <summary>Far apart, the neglected terms fall below the rounding of those that are kept.</summary>
    private const double Rounding = 1e-15;

    /// <summary>Null if the method applies to the scene, else a clause that says why it does not.</summary>
    public static string? WhyNot(Scene scene) =>
        Enumerable.Range(0, scene.Bodies.Count)
            .Where(i => Particle.From(scene.Bodies[i]) is null)
            .Select(i => $"it needs spheres and spheroids, and {scene.Describe(i)} is neither")
            .FirstOrDefault();

    /// <summary>Solves a scene by <see cref="Method.Reflection1"/> or <see cref="Method.Reflection2"/>.</summary>
    public static Solution Solve(Scene scene, Method method, CancellationToken cancellation = default)
    {
        if (method is not (Method.Reflection1 or Method.Reflection2))
        {
            throw new ArgumentOutOfRangeException(nameof(method), method, "not a reflection");
        }

        if (WhyNot(scene) is string reason)
        {
            throw new InvalidInputException($"the method of reflections does not apply: {reason}; use method bim.");
        }

        Particle[] bodies = [.. scene.Bodies.Select(body => Particle.From(body)!.Value)];
        Coupling[] pairs = [..
            from j in Enumerable.Range(0, bodies.Length)
            from i in Enumerable.Range(0, j)
            select new Coupling(bodies, i, j, cancellation)];
        Vector3D[][] fields = PolarizingFields(bodies.Length, method == Method.Reflection2 ? pairs : []);
        Solution solution = Sum(scene, method, bodies, pairs, fields, cancellation);
        if (Warnings(scene, pairs) is [_, ..] warnings)
        {
            // The neglected terms no longer fall quickly, so the first of them would understate the error.
            return solution with { Warnings = warnings, Converged = pairs.All(pair => pair.Converged) };
        }

        ErrorEstimate dipoles = default;
        if (method == Method.Reflection1)
        {
            fields = PolarizingFields(bodies.Length, pairs);
            dipoles = solution.DifferenceFrom(Sum(scene, Method.Reflection2, bodies, pairs, fields, cancellation));
        }

        ErrorEstimate rest = NeglectedTerms.Estimate(solution, bodies, fields, TotalFields(bodies, fields));
        double phi = dipoles.PotentialMatrix + rest.PotentialMatrix, forces = dipoles.Forces + rest.Forces;
        return solution with { ErrorEstimate = new(Math.Max(phi, Rounding), Math.Clamp(forces, Rounding, 1)) };
    }

    /// <summary>Entry [j][k] is e_kj, the field that polarises body k per unit charge on body j.</summary>
    private static Vector3D[][] PolarizingFields(int count, Coupling[] pairs)
    {
        Vector3D[][] fields = [.. Enumerable.Range(0, count).Select(_ => new Vector3D[count])];
        foreach (Coupling pair in pairs)
        {
            fields[pair.J][pair.I] = pair.FieldOnI;
            fields[pair.I][pair.J] = pair.FieldOnJ;
        }

        return fields;
    }

    /// <summary>
    /// Φ_ij = ⟨G_i⟩_j − Σ_k e_ki·α_k·e_kj, with 1/C₀ for the first term on the diagonal, and the exact derivatives of its energy.
    /// The first reflection is the case e = 0.
    /// </summary>
    private static Solution Sum(
        Scene scene, Method method, Particle[] bodies, Coupling[] pairs, Vector3D[][] fields, CancellationToken cancellation)
    {
        int count = bodies.Length;
        var phi = new double[count, count];
        Vector3D[] totalFields = TotalFields(bodies, fields), forces = new Vector3D[count];
        Vector3D[] dipoles = [.. bodies.Zip(totalFields, (body, field) => body.InducedDipole(field))];
        Vector3D[] torques = [.. bodies.Zip(totalFields, (body, field) => body.AligningTorque(field))];
        for (int i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Vector3D[] induced = [.. bodies.Zip(fields[i], (body, e) => body.InducedDipole(e))];
            for (int j = 0; j <= i; j++)
            {
                phi[i, j] = phi[j, i] = (i == j ? 1 / bodies[i].Capacitance : 0) - SumOfProducts(induced, fields[j]);
            }
        }

        foreach (Coupling pair in pairs)
        {
            cancellation.ThrowIfCancellationRequested();
            int i = pair.I;
            int j = pair.J;
            (Vector3D force, Vector3D torqueOnI, Vector3D torqueOnJ) = pair.Loads(dipoles);
            phi[i, j] = phi[j, i] += pair.Potential;
            forces[i] += force;
            forces[j] -= force;
            torques[i] += torqueOnI;
            torques[j] += torqueOnJ;
        }

        return new(scene, method, new(count, (i, j) => phi[i, j]), forces, torques);
    }

    /// <summary>ē_k = Σ_j Q_j e_kj, the field that polarises each body k.</summary>
    private static Vector3D[] TotalFields(Particle[] bodies, Vector3D[][] fields) =>
        [.. Enumerable.Range(0, bodies.Length)
            .Select(k => bodies.Zip(fields, (source, e) => source.Charge * e[k]).Aggregate((sum, term) => sum + term))];

    private static double SumOfProducts(Vector3D[] left, Vector3D[] right)
    {
        double sum = 0;
        for (int k = 0; k < left.Length; k++)
        {
            sum += left[k].Dot(right[k]);
        }

        return sum;
    }

    private static List<string> Warnings(Scene scene, Coupling[] pairs)
    {
        string Names(Coupling pair) =>
            $"{scene.Describe(Math.Min(pair.I, pair.J))} and {scene.Describe(Math.Max(pair.I, pair.J))}";
        List<string> warnings = [];
        if (pairs.MaxBy(pair => pair.Closeness) is { Closeness: > PairInteraction.ClosenessLimit } closest)
        {
            string measure = FormattableString.Invariant($"closeness {closest.Closeness:G3} > {PairInteraction.ClosenessLimit}");
            warnings.Add(
                $"{Names(closest)} are too close for a reflection ({measure}), so its error is unknown; use method auto.");
        }

        if (pairs.FirstOrDefault(pair => !pair.Converged) is Coupling unresolved)
        {
            warnings.Add($"the focal averages of {Names(unresolved)} did not converge (thin, close bodies); use method auto.");
        }

        return warnings;
    }
}
