namespace GpuBim.Benchmarks.Peers;

/// <summary>A square on a face of the cube, projected onto the unit sphere. Its two sides cross to the outward normal.</summary>
internal sealed record Tile(Vector3D Center, Vector3D U, Vector3D V)
{
    /// <summary>The point at coordinates from −1 to 1.</summary>
    public Vector3D At(double u, double v) => (Center + u * U + v * V).Unit();

    /// <summary>The derivative of that point along a side.</summary>
    public Vector3D Tangent(double u, double v, Vector3D side) =>
        (side - side.Dot(At(u, v)) * At(u, v)) / (Center + u * U + v * V).Length;

    public IEnumerable<Tile> Cut(int parts) => Enumerable.Range(0, parts * parts).Select(k => new Tile(
        Center + ((2 * (k % parts) + 1.0) / parts - 1) * U + ((2 * (k / parts) + 1.0) / parts - 1) * V, U / parts, V / parts));
}

/// <summary>Meshes of quadrilaterals for the peers.</summary>
internal static class CubedSphere
{
    public static IEnumerable<Tile> Faces =>
        from u in new[] { Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ }
        let v = new Vector3D(u.Z, u.X, u.Y)
        from side in new[] { 1.0, -1.0 }
        select new Tile(side * u.Cross(v), side * u, v);

    /// <summary>
    /// Two unit spheres on the z axis, with 4 × 4 tiles on a face. If graded, those that touch the gap are halved until they
    /// are narrower than the pile of charge there.
    /// </summary>
    public static IEnumerable<(int Body, Vector3D Center, Tile Tile)> Pair(double gap, bool isGraded)
    {
        IEnumerable<Tile> Refined(Tile tile, Vector3D pole) =>
            isGraded && (tile.Center - pole).Length < 1.5 * tile.U.Length && 2 * tile.U.Length > 0.7 * Math.Sqrt(gap)
                ? tile.Cut(2).SelectMany(part => Refined(part, pole))
                : [tile];
        return
            from body in Enumerable.Range(0, 2)
            let pole = (1 - 2 * body) * Vector3D.UnitZ
            from coarse in Faces.SelectMany(face => face.Cut(4))
            from tile in Refined(coarse, pole)
            select (body, -(1 + gap / 2) * pole, tile);
    }
}
