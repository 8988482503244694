namespace GpuBim.Operators;

/// <summary>The potential and the field at some points, for each column of charges.</summary>
internal sealed record FieldValues(double[][] Potentials, Vector3D[][] Fields)
{
    public static FieldValues Zero(int columns, int points) =>
        new(
            [.. Enumerable.Range(0, columns).Select(_ => new double[points])],
            [.. Enumerable.Range(0, columns).Select(_ => new Vector3D[points])]);
}
