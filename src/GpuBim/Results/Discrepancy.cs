namespace GpuBim;

/// <summary>The difference of two solutions of a scene, on the scales of the tolerance, which the first supplies.</summary>
internal static class Discrepancy
{
    public static ErrorEstimate Between(Solution first, Solution second)
    {
        double forces = Enumerable.Range(0, first.Charges.Count)
            .Max(i => first.OnForceScale(first.Forces[i] - second.Forces[i], first.Torques[i] - second.Torques[i]));
        double matrix = first.HasMatrices && second.HasMatrices ? Of(first.PotentialMatrix, second.PotentialMatrix) : 0;
        bool followsFromMatrix = first.HasMatrices && second.HasMatrices && first.Scene.Field == default
            && first.Scene.Bodies.All(body => body.Potential is null);
        return new(followsFromMatrix ? matrix : Math.Max(matrix, OfBodies(first, second)), forces)
        {
            Polarizability = (first.Polarizability, second.Polarizability) is ({ } a, { } b) ? Of(a, b) : 0,
            Probes = OfProbes(first, second),
        };
    }

    /// <summary>The largest difference of two entries, over the largest entry of the first.</summary>
    public static double Of(SymmetricMatrix first, SymmetricMatrix second) =>
        new SymmetricMatrix(first.Size, (i, j) => first[i, j] - second[i, j]).Largest / first.Largest;

    /// <summary>The largest potential of a body or a probe, or that which the applied field has across a body.</summary>
    public static double PotentialScale(Solution solution) => solution.Potentials
        .Concat(solution.Probes.Select(probe => probe.Potential))
        .Append(solution.Scene.Field.Length * Length(solution))
        .Max(Math.Abs);

    /// <summary>The field at a probe, and at least a thousandth of what the largest potential would give there.</summary>
    public static double FieldScale(Solution solution, Probe probe, double potentialScale)
    {
        double farthest = solution.Scene.Bodies.Max(body => (probe.Position - body.Center).Length + body.Shape.OuterRadius);
        double decay = Length(solution) / (farthest * Units.Meters(solution.Scene.LengthUnit));
        return Math.Max(probe.Field.Length, 1e-3 * potentialScale / Length(solution) * decay * decay);
    }

    private static double Length(Solution solution) => solution.LargestRadius * Units.Meters(solution.Scene.LengthUnit);

    /// <summary>The potentials, the charges, and in a field the dipoles.</summary>
    private static double OfBodies(Solution first, Solution second)
    {
        double Largest<T>(Func<Solution, IReadOnlyList<T>> values, Func<T, T, double> distance) =>
            values(first).Zip(values(second), distance).DefaultIfEmpty().Max();
        double dipole = first.Dipoles.Select(p => p.Length).DefaultIfEmpty().Max();
        double charge = Math.Max(first.Charges.Max(Math.Abs), dipole / Length(first));
        double dipoles = first.Scene.Field == default ? 0 : Largest(s => s.Dipoles, (a, b) => (a - b).Length) / Length(first);
        return Math.Max(
            Share(Largest(s => s.Potentials, (a, b) => Math.Abs(a - b)), PotentialScale(first)),
            Share(Math.Max(Largest(s => s.Charges, (a, b) => Math.Abs(a - b)), dipoles), charge));
    }

    private static double OfProbes(Solution first, Solution second)
    {
        double potential = first.Probes.Count == 0 ? 0 : PotentialScale(first);
        double Of(Probe a, Probe b) => Math.Max(
            Share(Math.Abs(a.Potential - b.Potential), potential),
            Share((a.Field - b.Field).Length, FieldScale(first, a, potential)));
        return first.Probes.Zip(second.Probes, Of).DefaultIfEmpty().Max();
    }

    /// <summary>An error over its scale, up to 1; zero where nothing acts.</summary>
    public static double Share(double error, double scale) => error == 0 ? 0 : error / Math.Max(scale, error);
}
