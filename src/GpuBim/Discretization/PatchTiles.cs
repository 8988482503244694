using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>Cuts patches into tiles for drawing.</summary>
internal static class PatchTiles
{
    /// <summary>
    /// Enough tiles for a smooth picture; a mesh of many patches gets more, with two along each side of a patch.
    /// </summary>
    private const int Wanted = 30_000, MostPerSide = 32;

    public static IEnumerable<SurfaceTile> Of(Nodes nodes, double[] charges)
    {
        int side = Math.Clamp((int)Math.Sqrt(Wanted / (nodes.Patches * nodes.Mirrors.Images)), 2, MostPerSide);
        double Parameter(double step) => 2 * step / side - 1;
        double[] middles = TensorMap.Sampling(nodes.Order, [.. Enumerable.Range(0, side).Select(k => Parameter(k + 0.5))])
            .Apply(Dense.Times(charges, nodes.Select(node => 1 / node.Weight)));
        for (int k = 0; k < middles.Length; k++)
        {
            (Patch patch, int i, int j) = (nodes.Mesh.Patches[k / (side * side)], k / side % side, k % side);
            Node NodeAt(double di, double dj) => patch.NodeAt(Parameter(i + di), Parameter(j + dj), weight: 1).Node;
            (Node middle, Vector3D center) = (NodeAt(0.5, 0.5), nodes.Scene.Bodies[patch.Body].Center);
            Vector3D[] arms = [NodeAt(0, 0).Arm, NodeAt(1, 0).Arm, NodeAt(1, 1).Arm, NodeAt(0, 1).Arm];
            for (int image = 0; image < nodes.Mirrors.Images; image++)
            {
                Vector3D[] corners = Array.ConvertAll(arms, arm => center + nodes.Mirrors.Reflect(image, arm));
                yield return Tile(
                    patch.Body, corners, nodes.Mirrors.Reflect(image, middle.Normal), middles[k] * middle.Weight / middle.Area);
            }
        }
    }

    /// <summary>The tile with four corners in either sense, turned to face along a normal.</summary>
    public static SurfaceTile Tile(int body, Vector3D[] corners, Vector3D normal, double density)
    {
        (Vector3D a, Vector3D b, Vector3D c, Vector3D d) = (corners[0], corners[1], corners[2], corners[3]);
        return (c - a).Cross(d - b).Dot(normal) > 0 ? new(body, a, b, c, d, density) : new(body, d, c, b, a, density);
    }
}
