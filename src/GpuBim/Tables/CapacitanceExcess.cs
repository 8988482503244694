using System.Runtime.Intrinsics;

namespace GpuBim.Tables;

/// <summary>
/// What the second reflection leaves out of K₁ = C₁₁ + C₁₂, K₂ = C₂₂ + C₁₂ and M = −C₁₂, with the gradients: the matrix E
/// in C = P⁻¹ + E, where P is the potential matrix of that reflection.
/// </summary>
internal readonly record struct CapacitanceExcess(Graded K1, Graded K2, Graded M)
{
    /// <summary>From the three values in the first lanes of a vector, and their derivatives in two coordinates.</summary>
    public static CapacitanceExcess Of(Vector256<double> value, Vector256<double> byGap, Vector256<double> byTilt, in GapPoint point)
    {
        (Vector3D gap, Vector3D tilt) = (point.Gap.Gradient, point.Tilt.Gradient);
        return new(
            new(value[0], byGap[0] * gap + byTilt[0] * tilt),
            new(value[1], byGap[1] * gap + byTilt[1] * tilt),
            new(value[2], byGap[2] * gap + byTilt[2] * tilt));
    }

    /// <summary>The force ½ V·∇E·V on the sphere.</summary>
    public Vector3D Force(double v1, double v2) =>
        v1 * v1 / 2 * K1.Gradient + v2 * v2 / 2 * K2.Gradient + (v1 - v2) * (v1 - v2) / 2 * M.Gradient;

    /// <summary>The charges E V.</summary>
    public (double First, double Second) Charges(double v1, double v2) =>
        (K1.Value * v1 + M.Value * (v1 - v2), K2.Value * v2 - M.Value * (v1 - v2));
}
