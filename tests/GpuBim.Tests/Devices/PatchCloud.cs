using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Operators;
using GpuBim.Operators.Sums;

namespace GpuBim.Tests.Devices;

/// <summary>
/// Square patches with a block of targets on each, and their sum by a plain loop. Near weights are seeded noise, and a few
/// distant patches count as near too, so that a near pair that passed through an expansion would show.
/// </summary>
internal sealed class PatchCloud
{
    private readonly double[] weights;

    private PatchCloud(List<Square> squares, int side, int images, bool skips)
    {
        var random = new Random(1);
        double Step(int k) => (2 * k + 1.0) / side - 1;
        Vector3D[] points =
            [.. squares.SelectMany(s => Enumerable.Range(0, side * side).Select(k => s.At(Step(k / side), Step(k % side))))];
        Vector3D[] normals = [.. squares.SelectMany(s => Enumerable.Repeat(s.Normal, side * side))];
        Sources = new(side * side, points, normals, [.. squares.Select(s => s.Body)]);
        Vector3D[] lanes =
            [.. squares.SelectMany(s => Enumerable.Range(0, Block.Size).Select(k => s.At(0.9 * Math.Cos(k), 0.9 * Math.Sin(k))))];
        Vector3D[] directions =
            [.. squares.SelectMany(s => Enumerable.Repeat((s.Normal + new Vector3D(0.3, 0.2, 0.1)).Unit(), Block.Size))];
        Vector3D[] WithImages(Vector3D[] v) => images == 1 ? v : [.. v, .. v.Select(x => x with { Z = -x.Z })];
        NearEntry[] Near(Square target, int block) =>
        [
            .. Enumerable.Range(0, squares.Count)
                .Where(k => (squares[k].Center - target.Center).Length < 2.5 * squares[k].Half
                    || (block % 16 == 0 && k == block * 7 % squares.Count))
                .Where(k => !skips || squares[k].Body != target.Body)
                .Select(k => new NearEntry(k, (k + block) % 5)),
        ];
        Targets = new(
            images,
            WithImages(lanes),
            WithImages(directions),
            [.. squares.Select(s => skips ? s.Body : -1)],
            [.. squares.Select(Near)]);
        weights = [.. Enumerable.Range(0, 5 * side * side * Block.Size).Select(_ => random.NextDouble() - 0.5)];
        Areas = [.. squares.SelectMany(s => Enumerable.Repeat(4 * s.Half * s.Half / (side * side), side * side))];
    }

    public SourcePoints Sources { get; }

    public TargetPoints Targets { get; }

    public double[] Areas { get; }

    /// <summary>A cloud of about so many patches, of side × side points.</summary>
    public static PatchCloud Named(string name, int patches, int side = 4, double scale = 1)
    {
        var random = new Random(2);
        Vector3D Anywhere() => new(random.NextDouble(), random.NextDouble(), random.NextDouble());
        IEnumerable<Square> Balls(Func<int, Vector3D> center, Func<int, double> radius) =>
            Enumerable.Range(0, 27).SelectMany(body => Ball(center(body), radius(body), patches / 27, body));
        Vector3D Lattice(int k) => new Vector3D(k % 3, k / 3 % 3, 1 + k / 9) + 0.2 * Anywhere();
        IEnumerable<Square> squares = name switch
        {
            "sphere" => Ball(default, 1, patches, 0),
            "graded" => Graded(patches),
            "clustered" or "clustered, skipped" => Balls(k => Math.Pow(2, k / 3) * Lattice(k), k => 0.3 * Math.Pow(0.1, k % 4)),
            _ => Balls(Lattice, _ => 0.38),
        };
        return new(
            [.. squares.Select(s => s with { Center = scale * s.Center, Half = scale * s.Half })],
            side,
            name.Contains("images", StringComparison.Ordinal) ? 2 : 1,
            name.Contains("skipped", StringComparison.Ordinal));
    }

    /// <summary>Densities that are in turn smooth, noise, and confined to a 27th of the patches.</summary>
    public (double[] Strengths, double[] Coefficients)[] Columns(int count) => [.. Enumerable.Range(0, count).Select(column =>
    {
        var random = new Random(column);
        double Density(int k) => (column % 3) switch
        {
            0 => 1 + 0.5 * Sources.Normals[k].X,
            1 => random.NextDouble() - 0.5,
            _ => 27L * k / Areas.Length == column ? 1 : 0,
        };
        double[] strengths = [.. Areas.Select((area, k) => area * Density(k))];
        return (strengths, strengths.Reverse().ToArray());
    })];

    public PatchSum Sum(SumKind kind, DeviceScope memory, Device device) =>
        new(Sources, Targets, memory.Upload(weights), kind, memory, new(device));

    /// <summary>The largest error at some 200 targets, each relative to the sum of the sizes of its far terms.</summary>
    public double Error(LayerForm form, (double[] Strengths, double[] Coefficients) column, double[] sums) => Enumerable
        .Range(0, 200)
        .Select(k => (int)(k * 7919L % sums.Length))
        .Select(target => (Exact: Exact(form, column, target), Found: sums[target]))
        .Select(sum => Math.Abs(sum.Found - sum.Exact.Value) / sum.Exact.Size)
        .Aggregate(Math.Max);

    private static IEnumerable<Square> Ball(Vector3D center, double radius, int count, int body) => Enumerable
        .Range(0, count)
        .Select(k => ProxySphere.Spiral(k, count))
        .Select(u => new Square(center + radius * u, u, radius * Math.Sqrt(Math.PI / count), body));

    /// <summary>Rings of a disc, which shrink by a factor of a million towards its centre.</summary>
    private static IEnumerable<Square> Graded(int count)
    {
        int perRing = (int)Math.Sqrt(count * 2 * Math.PI / Math.Log(1e6));
        return Enumerable.Range(0, count).Select(k =>
        {
            (double radius, double angle) = (Math.Pow(1e-6, (double)k / count), 2 * Math.PI * k / perRing);
            var center = new Vector3D(1 + radius * Math.Cos(angle), radius * Math.Sin(angle), 0);
            return new Square(center, Vector3D.UnitZ, Math.PI * radius / perRing, 0);
        });
    }

    private (double Value, double Size) Exact(LayerForm form, (double[] Strengths, double[] Coefficients) column, int target)
    {
        (int block, int lane) = Math.DivRem(target, Block.Size);
        (double value, double size, int count) = (0, 1e-300, Sources.PerPatch);
        var isNear = new bool[Sources.Bodies.Length];
        foreach ((int patch, int entry) in Targets.Near[block])
        {
            isNear[patch] = true;
            for (int k = 0; k < count; k++)
            {
                double term = weights[(entry * count + k) * Block.Size + lane] * column.Coefficients[patch * count + k];
                (value, size) = (value + term, size + 1e-2 * Math.Abs(term));
            }
        }

        for (int at = target; at < Targets.Positions.Length; at += Targets.Blocks * Block.Size)
        {
            for (int k = 0; k < Sources.Positions.Length; k++)
            {
                if (!isNear[k / count] && Sources.Bodies[k / count] != Targets.SkippedBodies[block])
                {
                    Vector3D r = Targets.Positions[at] - Sources.Positions[k];
                    Vector3D normal = form == LayerForm.Adjoint ? Targets.Directions[at] : Sources.Normals[k];
                    double term = column.Strengths[k] / (form == LayerForm.SingleLayer ? r.Length : r.LengthSquared);
                    value += term * (form == LayerForm.SingleLayer ? 1 : normal.Dot(r) / r.Length);
                    size += Math.Abs(term);
                }
            }
        }

        return (value, size);
    }

    private sealed record Square(Vector3D Center, Vector3D Normal, double Half, int Body)
    {
        public Vector3D At(double s, double t) =>
            Center + Half * (s * Normal.Perpendicular() + t * Normal.Cross(Normal.Perpendicular()));
    }
}
