namespace GpuBim.NearContact;

/// <summary>
/// The capacitances of two bodies in the form that stays finite at contact: K₁ = C₁₁ + C₁₂, K₂ = C₂₂ + C₁₂, and
/// Ce = −C₁₂ + K₁K₂/K with K = K₁ + K₂, which alone diverges. The energy is (Q₁ + Q₂)²/(2K) + q²/(2Ce), with q = (K₂Q₁ − K₁Q₂)/K.
/// A body above the ground plane has only Ce, which is its capacitance, and q is its charge; K₁ and K₂ are then NaN.
/// </summary>
internal readonly record struct PairCapacitance(double K1, double K2, double Ce)
{
    public bool IsToPlane => double.IsNaN(K1);

    private double K => K1 + K2;

    public static PairCapacitance Of(SymmetricMatrix phi)
    {
        if (phi.Size == 1)
        {
            return new(double.NaN, double.NaN, 1 / phi[0, 0]);
        }

        double first = phi[0, 0] - phi[0, 1];
        double second = phi[1, 1] - phi[0, 1];
        double determinant = first * second + phi[0, 1] * (first + second);
        return new(second / determinant, first / determinant, 1 / (first + second));
    }

    public SymmetricMatrix PotentialMatrix()
    {
        double[] shares = [K2 / K, -K1 / K];
        double total = K;
        double ce = Ce;
        return IsToPlane ? new(1, (_, _) => 1 / ce) : new(2, (i, j) => 1 / total + shares[i] * shares[j] / ce);
    }

    /// <summary>The potentials, and their difference ΔV = q/Ce without the rounding of a subtraction.</summary>
    public (double V1, double V2, double Difference) Potentials(double q1, double q2)
    {
        if (IsToPlane)
        {
            return (q1 / Ce, 0, q1 / Ce);
        }

        double difference = (K2 * q1 - K1 * q2) / (K * Ce);
        return ((q1 + q2 + K2 * difference) / K, (q1 + q2 - K1 * difference) / K, difference);
    }

    public (double Q1, double Q2) Charges(double v1, double v2)
    {
        double exchanged = (Ce - K1 * K2 / K) * (v1 - v2);
        return (K1 * v1 + exchanged, K2 * v2 - exchanged);
    }
}
