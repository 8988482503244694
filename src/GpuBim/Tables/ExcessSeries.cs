using System.Runtime.Intrinsics;
using GpuBim.Analytic;

namespace GpuBim.Tables;

/// <summary>The excess E as a sum over <see cref="ExcessBasis"/>, and the interaction that follows from C = P⁻¹ + E.</summary>
/// <param name="coordinates">The coordinates of the basis.</param>
/// <param name="rows">
/// For each degree in the tilt, the coefficients (e₁₁, e₁₂, e₂₂, m) of as many functions of the gap as it needs.
/// </param>
internal sealed class ExcessSeries(GapCoordinates coordinates, Vector256<double>[][] rows)
{
    private readonly int longest = rows.Max(row => row.Length);

    public GapCoordinates Coordinates => coordinates;

    public IReadOnlyList<Vector256<double>[]> Rows => rows;

    /// <summary>
    /// With V = Φ Q, the energy changes by −½ V·dC·V. So the force is that of the reflection with the charges Q̃ = P⁻¹V, and
    /// ½ V·∇E·V. Nothing here subtracts the energies that the bodies have alone, which would swamp a distant force.
    /// </summary>
    public TableInteraction Interaction(in Particle spheroid, in Particle sphere, in GapPoint point)
    {
        var p = new SecondReflection(spheroid, sphere);
        CapacitanceExcess excess = At(point, p);
        double a = spheroid.A;
        double q1 = spheroid.Charge;
        double q2 = sphere.Charge;

        // N = (I + E P)⁻¹ gives Q̃ = N Q and Φ = P N. E is a length, and the series has it in units of a.
        (double ep11, double ep21) = excess.Charges(a * p.Pair.Phi11, a * p.Pair.Phi12);
        (double ep12, double ep22) = excess.Charges(a * p.Pair.Phi12, a * p.Pair.Phi22);
        double inverse = 1 / ((1 + ep11) * (1 + ep22) - ep12 * ep21);
        double n11 = (1 + ep22) * inverse, n12 = -ep12 * inverse, n21 = -ep21 * inverse, n22 = (1 + ep11) * inverse;
        double phi11 = p.Pair.Phi11 * n11 + p.Pair.Phi12 * n21;
        double phi12 = p.Pair.Phi11 * n12 + p.Pair.Phi12 * n22;
        double phi22 = p.Pair.Phi12 * n12 + p.Pair.Phi22 * n22;
        double v1 = phi11 * q1 + phi12 * q2;
        double v2 = phi12 * q1 + phi22 * q2;

        (Vector3D Force, Vector3D Torque) reflected = p.Pair.Load(n11 * q1 + n12 * q2, n21 * q1 + n22 * q2);
        Vector3D force = excess.Force(v1, v2), torque = force.Cross(sphere.Center - spheroid.Center);
        double energy = (q1 * v1 + q2 * v2) / 2;
        return new(phi11, phi12, phi22, energy, reflected.Force + force, reflected.Torque + torque, a * point.Gap.Value);
    }

    /// <summary>The interaction as the solution of a scene that has a = 1.</summary>
    public Solution Solution(Scene scene, in GapPoint point)
    {
        TableInteraction pair = Interaction(Particle.From(scene.Bodies[0])!.Value, Particle.From(scene.Bodies[1])!.Value, point);
        var phi = new SymmetricMatrix(2, (i, j) => i != j ? pair.Phi12 : i == 0 ? pair.Phi11 : pair.Phi22);
        return new(scene, Method.Table, phi, [-pair.Force, pair.Force], [pair.Torque, default]);
    }

    private CapacitanceExcess At(in GapPoint point, in SecondReflection reflection)
    {
        Span<double> ofGap = stackalloc double[longest], gapSlopes = stackalloc double[longest];
        Span<double> ofTilt = stackalloc double[rows.Length], tiltSlopes = stackalloc double[rows.Length];
        Graded lubrication = ExcessBasis.OfGap(coordinates, point, ofGap, gapSlopes);
        ExcessBasis.OfTilt(point, ofTilt, tiltSlopes);

        Vector256<double> value = default, byGap = default, byTilt = default;
        for (int j = 0; j < rows.Length; j++)
        {
            Vector256<double>[] row = rows[j];
            Vector256<double> sum = default, slope = default;
            for (int i = 0; i < row.Length; i++)
            {
                sum += ofGap[i] * row[i];
                slope += gapSlopes[i] * row[i];
            }

            value += ofTilt[j] * sum;
            byGap += ofTilt[j] * slope;
            byTilt += tiltSlopes[j] * sum;
        }

        CapacitanceExcess excess = CapacitanceExcess.Of(value, byGap, byTilt, point, reflection);
        return excess with { M = excess.M + lubrication };
    }
}
