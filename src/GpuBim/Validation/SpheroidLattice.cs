namespace GpuBim.Validation;

/// <summary>The scene by which many bodies are timed.</summary>
internal static class SpheroidLattice
{
    /// <summary>Randomly oriented spheroids with a = 1 and κ = 2, and charges ±1, on a cubic lattice of spacing 3.</summary>
    public static Scene Of(int count)
    {
        var random = new Random(1);
        int side = (int)Math.Ceiling(Math.Cbrt(count) - 1e-9);
        Conductor Body(int k)
        {
            double z = 2 * random.NextDouble() - 1;
            double turn = 2 * random.NextDouble();
            Vector3D axis = Math.Sqrt(1 - z * z) * new Vector3D(double.CosPi(turn), double.SinPi(turn), 0) + z * Vector3D.UnitZ;
            var center = new Vector3D(k % side, k / side % side, k / (side * side));
            return new(new Spheroid(1, 2), 3 * center, Rotation.ZTo(axis), charge: 2 * random.Next(2) - 1);
        }

        return new([.. Enumerable.Range(0, count).Select(Body)]);
    }
}
