namespace GpuBim.Files.BodyLists;

/// <summary>
/// Converts between rotations and unit quaternions (w, v) = (cos θ/2, n sin θ/2), which turn by θ about n. As in LAMMPS, that
/// takes a body's own axes into those of the scene.
/// </summary>
internal static class Quaternions
{
    /// <summary>Two decimals keep the norm this near to 1. Columns that hold something else seldom do.</summary>
    private const double MaxNormError = 0.02;

    /// <exception cref="InvalidInputException">The norm is not 1.</exception>
    public static Rotation ToRotation(double w, Vector3D v)
    {
        double norm = double.Hypot(w, v.Length);
        if (Math.Abs(norm - 1) > MaxNormError)
        {
            throw InvalidInputException.Because($"the quaternion has the norm {norm:G4}; give one of norm 1.");
        }

        return v == default ? Rotation.Identity : Rotation.About(v, 360 * double.Atan2Pi(v.Length, w));
    }

    /// <summary>Returns the components (w, i, j, k), with w ≥ 0.</summary>
    public static double[] Of(Rotation rotation)
    {
        Vector3D x = rotation.X, y = rotation.Y, z = rotation.Z;

        // This is 4 q qᵀ. Each row is a multiple of q, and that with the largest diagonal entry has the most digits (Shepperd).
        double[][] products =
        [
            [1 + x.X + y.Y + z.Z, y.Z - z.Y, z.X - x.Z, x.Y - y.X],
            [y.Z - z.Y, 1 + x.X - y.Y - z.Z, x.Y + y.X, z.X + x.Z],
            [z.X - x.Z, x.Y + y.X, 1 - x.X + y.Y - z.Z, y.Z + z.Y],
            [x.Y - y.X, z.X + x.Z, y.Z + z.Y, 1 - x.X - y.Y + z.Z],
        ];
        int best = Enumerable.Range(0, products.Length).MaxBy(k => products[k][k]);
        double divisor = Math.CopySign(2 * Math.Sqrt(products[best][best]), products[best][0]);
        return Array.ConvertAll(products[best], product => product / divisor);
    }
}
