using GpuBim.Numerics;

namespace GpuBim.Discretization.Surfaces;

/// <summary>Cuts patches into tiles for drawing.</summary>
internal static class PatchTiles
{
    /// <summary>
    /// This many tiles give a smooth picture. A mesh of many patches gets more, with two along each side of a patch.
    /// </summary>
    private const int Wanted = 30_000, MaxPerSide = 32;

    public static IEnumerable<SurfaceTile> Of(SurfaceMesh mesh, double[] charges)
    {
        int side = Math.Clamp((int)Math.Sqrt(Wanted / (mesh.Elements.Count * mesh.Mirrors.Images)), 2, MaxPerSide);
        double[] perWeight = Dense.Times(charges, mesh.Select(node => 1 / node.Weight));
        return Enumerable.Range(0, mesh.Elements.Count)
            .SelectMany(index => Cut(mesh, mesh.Element(index), perWeight[mesh.NodesOn(index)], side));
    }

    /// <summary>The tile with four corners in either sense, turned to face along a normal.</summary>
    public static SurfaceTile Tile(int body, Vector3D[] corners, Vector3D normal, double density) =>
        (corners[2] - corners[0]).Cross(corners[3] - corners[1]).Dot(normal) > 0
            ? new(body, corners[0], corners[1], corners[2], corners[3], density)
            : new(body, corners[3], corners[2], corners[1], corners[0], density);

    private static IEnumerable<SurfaceTile> Cut(SurfaceMesh mesh, SurfaceElement element, double[] perWeight, int side)
    {
        double Parameter(double step) => 2 * step / side - 1;
        double[] middles = [.. Enumerable.Range(0, side).Select(k => Parameter(k + 0.5))];
        var sampling = new TensorMap(LineMap.Sampling(element.Orders.U, middles), LineMap.Sampling(element.Orders.V, middles));
        double[] values = sampling.Apply(perWeight);
        Rotation axes = element.Anchor.Axes;
        Vector3D center = mesh.Scene.Bodies[element.Body].Center;
        Vector3D Arm(int i, int j) => axes.Apply(element.Anchor.Own + element.Patch.At(Parameter(i), Parameter(j)).Offset);
        for (int k = 0; k < values.Length; k++)
        {
            (int i, int j) = Math.DivRem(k, side);
            ChartPoint middle = element.Patch.At(middles[i], middles[j]);
            Vector3D normal = axes.Apply(element.Patch.NormalAt(middle));
            double density = values[k] * (1 + element.Taper * middles[i]) / middle.Jacobian;
            Vector3D[] arms = [Arm(i, j), Arm(i + 1, j), Arm(i + 1, j + 1), Arm(i, j + 1)];
            for (int image = 0; image < mesh.Mirrors.Images; image++)
            {
                Vector3D[] corners = Array.ConvertAll(arms, arm => center + mesh.Mirrors.Reflect(image, arm));
                yield return Tile(element.Body, corners, mesh.Mirrors.Reflect(image, normal), density);
            }
        }
    }
}
