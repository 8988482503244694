using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Operators;
using GpuBim.Operators.Sums;

namespace GpuBim.Tests.Devices;

/// <summary>
/// Makes square patches with a block of targets on each, and sums over them by a plain loop. Near weights are seeded noise, and a
/// few distant patches count as near too, so that a near pair that passed through an expansion would show.
/// </summary>
internal sealed class PatchCloud
{
    /// <summary>The near entries share this many sets of weights.</summary>
    private const int WeightSets = 5;

    /// <summary>Successive patches of a mixed cloud have this many points along a side, and so 1 to 256 in all.</summary>
    private static readonly int[] MixedSides = [1, 3, 16, 2, 1, 5, 4, 1, 7, 2, 3];

    private readonly double[] weights;

    private PatchCloud(Square[] squares, Func<int, int> sideOf, string[] options)
    {
        List<int> starts = [0];
        List<Vector3D> points = [], normals = [];
        List<double> areas = [];
        foreach ((int patch, Square square) in squares.Index())
        {
            int side = sideOf(patch);
            double Coordinate(int k) => (2 * k + 1.0) / side - 1;
            for (int k = 0; k < side * side; k++)
            {
                points.Add(square.At(Coordinate(k / side), Coordinate(k % side)));
                normals.Add(square.Normal);
                areas.Add(4 * square.Half * square.Half / (side * side));
            }

            starts.Add(points.Count);
        }

        Sources = new([.. starts], [.. points], [.. normals], [.. squares.Select(square => square.Body)]);
        Areas = [.. areas];

        var random = new Random(1);
        int setLength = Enumerable.Range(0, squares.Length).Max(Sources.Patches.PointsIn) * Block.Size;
        weights = [.. Enumerable.Range(0, WeightSets * setLength).Select(_ => random.NextDouble() - 0.5)];
        Targets = TargetsOn(squares, setLength, options);
    }

    public SourcePoints Sources { get; }

    public TargetPoints Targets { get; }

    public double[] Areas { get; }

    /// <summary>
    /// Makes a cloud of about so many patches, of side × side points. The name is a layout (sphere, graded, clustered or bodies)
    /// and then options, all separated by commas:
    /// <list type="bullet">
    /// <item>images: each target has a mirror image.</item>
    /// <item>skipped: each block skips its own body.</item>
    /// <item>mixed: the patches differ in size, only some blocks skip a body, and some near entries have no weights.</item>
    /// <item>no weights: no near entry has weights.</item>
    /// <item>one block: only the first patch has targets.</item>
    /// </list>
    /// </summary>
    public static PatchCloud Named(string name, int patches, int side = 4, double scale = 1)
    {
        var random = new Random(2);
        Vector3D Anywhere() => new(random.NextDouble(), random.NextDouble(), random.NextDouble());
        IEnumerable<Square> Balls(Func<int, Vector3D> center, Func<int, double> radius) =>
            Enumerable.Range(0, 27).SelectMany(body => Ball(center(body), radius(body), patches / 27, body));
        Vector3D Lattice(int k) => new Vector3D(k % 3, k / 3 % 3, 1 + k / 9) + 0.2 * Anywhere();
        string[] options = name.Split(", ");
        IEnumerable<Square> squares = options[0] switch
        {
            "sphere" => Ball(default, 1, patches, 0),
            "graded" => Graded(patches),
            "clustered" => Balls(k => Math.Pow(2, k / 3) * Lattice(k), k => 0.3 * Math.Pow(0.1, k % 4)),
            _ => Balls(Lattice, _ => 0.38),
        };
        return new(
            [.. squares.Select(s => s with { Center = scale * s.Center, Half = scale * s.Half })],
            patch => options.Contains("mixed") ? MixedSides[patch % MixedSides.Length] : side,
            options);
    }

    /// <summary>Makes densities that are in turn smooth, noise, and confined to a 27th of the points.</summary>
    public (double[] Strengths, double[] Coefficients)[] Columns(int count) => [.. Enumerable.Range(0, count).Select(Column)];

    public PatchSum Sum(SumKind kind, DeviceScope memory, Device device) =>
        new(Sources, Targets, memory.Upload(weights), kind, memory, new(device));

    /// <summary>Returns the largest error at a sample of targets, each relative to the sum of the sizes of its terms.</summary>
    public double Error(LayerForm form, (double[] Strengths, double[] Coefficients) column, double[] sums)
    {
        const int Samples = 200;
        const long PrimeStride = 7919;
        double largest = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            int target = (int)(sample * PrimeStride % sums.Length);
            (double value, double size) = Exact(form, column, target);
            largest = Math.Max(largest, Math.Abs(sums[target] - value) / size);
        }

        return largest;
    }

    private (double[] Strengths, double[] Coefficients) Column(int column)
    {
        var random = new Random(column);
        double Density(int k) => (column % 3) switch
        {
            0 => 1 + 0.5 * Sources.Normals[k].X,
            1 => random.NextDouble() - 0.5,
            _ => 27L * k / Areas.Length == column ? 1 : 0,
        };
        double[] strengths = [.. Areas.Select((area, k) => area * Density(k))];
        return (strengths, [.. Enumerable.Reverse(strengths)]);
    }

    private static TargetPoints TargetsOn(Square[] squares, int setLength, string[] options)
    {
        bool isMixed = options.Contains("mixed");
        int blocks = options.Contains("one block") ? 1 : squares.Length;
        List<Vector3D> positions = [], directions = [];
        var skippedBodies = new int[blocks];
        var near = new NearEntry[blocks][];
        for (int block = 0; block < blocks; block++)
        {
            Square target = squares[block];
            for (int lane = 0; lane < Block.Size; lane++)
            {
                positions.Add(target.At(0.9 * Math.Cos(lane), 0.9 * Math.Sin(lane)));
                directions.Add((target.Normal + new Vector3D(0.3, 0.2, 0.1)).Unit());
            }

            bool skips = options.Contains("skipped") || (isMixed && block % 3 == 1);
            skippedBodies[block] = skips ? target.Body : -1;
            var entries = new List<NearEntry>();
            foreach ((int patch, Square source) in squares.Index())
            {
                bool isClose = (source.Center - target.Center).Length < 2.5 * source.Half;
                bool isDistantSample = block % 16 == 0 && patch == block * 7 % squares.Length;
                if ((isClose || isDistantSample) && source.Body != skippedBodies[block])
                {
                    int set = (patch + block) % WeightSets;
                    bool isLeftOut = options.Contains("no weights") || (isMixed && set == 1);
                    entries.Add(isLeftOut ? NearEntry.LeftOut(patch) : new(patch, set * setLength));
                }
            }

            near[block] = [.. entries];
        }

        int images = options.Contains("images") ? 2 : 1;
        Vector3D[] WithImages(List<Vector3D> v) => images == 1 ? [.. v] : [.. v, .. v.Select(x => x with { Z = -x.Z })];
        return new(images, WithImages(positions), WithImages(directions), skippedBodies, near);
    }

    private static IEnumerable<Square> Ball(Vector3D center, double radius, int count, int body) => Enumerable
        .Range(0, count)
        .Select(k => ProxySphere.Spiral(k, count))
        .Select(u => new Square(center + radius * u, u, radius * Math.Sqrt(Math.PI / count), body));

    /// <summary>Tiles a disc with rings, which shrink by a factor of a million towards its centre.</summary>
    private static IEnumerable<Square> Graded(int count)
    {
        int perRing = (int)Math.Sqrt(count * 2 * Math.PI / Math.Log(1e6));
        return Enumerable.Range(0, count).Select(k =>
        {
            double radius = Math.Pow(1e-6, (double)k / count);
            double angle = 2 * Math.PI * k / perRing;
            var center = new Vector3D(1 + radius * Math.Cos(angle), radius * Math.Sin(angle), 0);
            return new Square(center, Vector3D.UnitZ, Math.PI * radius / perRing, 0);
        });
    }

    /// <summary>Returns the sum at a target, and the size against which its error is measured.</summary>
    private (double Value, double Size) Exact(LayerForm form, (double[] Strengths, double[] Coefficients) column, int target)
    {
        (int block, int lane) = Math.DivRem(target, Block.Size);
        double value = 0;
        double size = 1e-300;
        var isNear = new bool[Sources.Bodies.Length];
        foreach (NearEntry entry in Targets.Near[block])
        {
            isNear[entry.Patch] = true;
            int first = Sources.Starts[entry.Patch];
            for (int k = first; entry.HasWeights && k < Sources.Starts[entry.Patch + 1]; k++)
            {
                double term = weights[entry.Weights + (k - first) * Block.Size + lane] * column.Coefficients[k];
                value += term;
                size += 1e-2 * Math.Abs(term);
            }
        }

        for (int image = target; image < Targets.Positions.Length; image += Targets.Blocks * Block.Size)
        {
            for (int patch = 0; patch < isNear.Length; patch++)
            {
                if (isNear[patch] || Sources.Bodies[patch] == Targets.SkippedBodies[block])
                {
                    continue;
                }

                for (int k = Sources.Starts[patch]; k < Sources.Starts[patch + 1]; k++)
                {
                    Vector3D r = Targets.Positions[image] - Sources.Positions[k];
                    Vector3D normal = form == LayerForm.Adjoint ? Targets.Directions[image] : Sources.Normals[k];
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
