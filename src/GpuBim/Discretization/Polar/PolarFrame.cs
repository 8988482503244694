using System.Numerics;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// Defines polar coordinates about a pole: (R, φ) is its point δ = R d, with d = First cos φ + Second sin φ. Each quadrant of φ
/// has a parameter in [−1, 1].
/// </summary>
internal sealed record PolarFrame(Pole Pole, Vector3D First, Vector3D Second)
{
    public const int Quadrants = 4;

    /// <summary>A cap may reach this share of the way to a wall, which leaves the ring outside it a fair width.</summary>
    private const double CapShare = 0.7;

    /// <summary>Gets the quadrants that the frame covers: all, or on a seam the two on its own side of that.</summary>
    public int[] Covered { get; init; } = [.. Enumerable.Range(0, Quadrants)];

    /// <summary>Gets the largest R of a cap if the cell had no walls.</summary>
    public double FreeCapRadius => Pole.MaxCap / Math.Max(First.Length, Second.Length);

    /// <summary>Returns the frame whose directions are two tangents at a pole.</summary>
    public static PolarFrame Along(Pole pole, Vector3D first, Vector3D second) =>
        new(pole, pole.Coordinates(first), pole.Coordinates(second));

    /// <summary>
    /// Returns the largest R of a cap, among all the poles of the body. It is not a number if two poles coincide.
    /// </summary>
    public double CapRadius(IReadOnlyList<Pole> poles) =>
        Pole.Walls(poles)
            .Select(wall => CapShare / double.Hypot(wall.Dot(First), wall.Dot(Second)))
            .Aggregate(FreeCapRadius, Math.Min);

    /// <summary>Returns the direction d at the parameter v of a quadrant.</summary>
    public Vector3D Direction(int quadrant, double v)
    {
        // Every ring uses this one curve for the quarter circle, so rings meet exactly.
        Complex arc = new Complex(1, 1) / Math.Sqrt(2) * Quintic.Exp(new(0, Math.PI / 4), v);
        Vector3D direction = quadrant % 2 == 0
            ? arc.Real * First + arc.Imaginary * Second
            : arc.Real * Second - arc.Imaginary * First;
        return quadrant < 2 ? direction : -direction;
    }

    /// <summary>Returns the vector from the pole to the point of the surface at some δ.</summary>
    public Vector3D Offset(Vector3D delta) => Pole.Map(delta, First, Second).Offset;
}
