namespace GpuBim.Validation;

/// <summary>The scene by which many bodies are timed.</summary>
internal static class SpheroidLattice
{
    /// <summary>Randomly oriented spheroids with a = 1 and κ = 2, and charges ±1, on a cubic lattice of spacing 3.</summary>
    public static Scene Of(int count)
    {
        var random = new Random(1);
        Conductor Body(int k)
        {
            double z = 2 * random.NextDouble() - 1;
            double turn = 2 * random.NextDouble();
            Vector3D axis = Math.Sqrt(1 - z * z) * new Vector3D(double.CosPi(turn), double.SinPi(turn), 0) + z * Vector3D.UnitZ;
            return new(new Spheroid(1, 2), 3 * Site(k, count), Rotation.ZTo(axis), charge: 2 * random.Next(2) - 1);
        }

        return new([.. Enumerable.Range(0, count).Select(Body)]);
    }

    /// <summary>Returns site k, layer by layer, of the smallest cube of unit spacing that has a number of sites.</summary>
    public static Vector3D Site(int k, int count)
    {
        int side = (int)Math.Ceiling(Math.Cbrt(count) - 1e-9);
        return new(k % side, k / side % side, k / (side * side));
    }
}
