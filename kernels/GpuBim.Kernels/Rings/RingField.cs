namespace GpuBim.Kernels.Rings;

/// <summary>Evaluates the field and the potential of a ring of unit charge, at a point of a meridian plane.</summary>
internal static class RingField
{
    /// <summary>The arithmetic-geometric mean reaches rounding in this many steps, for near/far down to 1e-100.</summary>
    private const int MeanSteps = 11;

    /// <summary>
    /// Returns n·E = (2/(π √far)) [n·(x − y) E/near + n_r (K − E)/(2r)], where near and far are the squared distances to the two
    /// points in which the ring cuts the plane, and K and E have the parameter m = 1 − near/far. With M the arithmetic-geometric
    /// mean of 1 and √(1 − m), K = π/(2M), and K − E = K Σ 2ᵏ⁻¹ cₖ² does not cancel. The potential is 2K/(π √far).
    /// </summary>
    /// <param name="r">The target's radius.</param>
    /// <param name="ringRadius">The ring's radius.</param>
    /// <param name="dr">The radial component of x − y.</param>
    /// <param name="dz">Its axial component.</param>
    /// <param name="nr">The radial component of n.</param>
    /// <param name="nz">Its axial component.</param>
    /// <param name="single">How many times the potential is added.</param>
    [MethodImpl(AggressiveOptimization)]
    public static T Along<T>(T r, T ringRadius, T dr, T dz, T nr, T nz, T single)
        where T : struct, ILane<T>
    {
        T near = T.MultiplyAdd(dr, dr, dz * dz);
        T spread = r * ringRadius * 4.0;
        T far = near + spread;
        T ratio = near / far;
        T a = 1.0;
        T b = ratio * T.InverseSqrt(ratio);
        T sum = spread / far * 0.5;
        double weight = 1;
        for (int step = 0; step < MeanSteps; step++)
        {
            T c = (a - b) * 0.5;
            T product = a * b;
            sum = T.MultiplyAdd(c * c, weight, sum);
            a = (a + b) * 0.5;
            b = product * T.InverseSqrt(product);
            weight += weight;
        }

        return T.InverseSqrt(far) / a * (T.MultiplyAdd(nr, dr, nz * dz) * (1.0 - sum) / near + nr * sum / (r + r) + single);
    }
}
