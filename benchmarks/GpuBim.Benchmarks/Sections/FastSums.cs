using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Operators;
using GpuBim.Operators.Sums;

namespace GpuBim.Benchmarks.Sections;

/// <summary>Times the fast sum beside FMM3D, on the potential of random radial dipoles on a sphere at each other.</summary>
internal sealed class FastSums
{
    private const double Accuracy = 1e-6;
    private const int Side = 4, PerPatch = Side * Side, Samples = 200;

    /// <summary>A case gives the patches along a face, and any recorded error and cost in baseline pairs of FMM3D.</summary>
    private static readonly (int Patches, double Error, double Pairs)[] Cases =
        [(10, double.NaN, double.NaN), (32, 9e-7, 4.5e9), (102, 7e-6, 6.7e10)];

    private readonly Vector3D[] points;
    private readonly double[] strengths, exact;

    private FastSums(int patches)
    {
        var random = new Random(1);
        IEnumerable<Tile> tiles = CubedSphere.Faces.SelectMany(face => face.Cut(patches));
        points = [.. tiles.SelectMany(tile => tile.Cut(Side)).Select(tile => tile.At(0, 0))];
        strengths = Array.ConvertAll(points, _ => random.NextDouble() - 0.5);
        exact = [.. Sampled.Select(target => Enumerable.Range(0, points.Length).Sum(k => strengths[k] * Kernel(target, k)))];
    }

    private int Stride => points.Length / Samples;

    private IEnumerable<int> Sampled => Enumerable.Range(0, Samples).Select(k => k * Stride);

    public static void Run(Bench bench)
    {
        Header("The fast sum", "Points", "FMM3D", "Its error", "Ours", "Our error", "Ratio", "Each further application");
        List<(double, double)> theirs = [], first = [], further = [];
        foreach ((int patches, double statedError, double statedPairs) in Cases)
        {
            var sums = new FastSums(patches);
            Trial peer = Peer.Fmm3d.IsPresent ? sums.Fmm3d() : new(Accuracy, statedError, statedPairs / bench.BaselineRate);
            (Trial ours, double again) = sums.Ours(bench, Accuracy);
            for (int tries = 0; tries < 3 && ours.Error > peer.Error; tries++)
            {
                (ours, again) = sums.Ours(bench, ours.Tolerance / 10);
            }

            int count = sums.points.Length;
            bool isKnown = double.IsFinite(peer.Seconds);
            Row(
                $"{count:#,0}", isKnown ? Time(peer.Seconds) + Peer.Fmm3d.Mark : "", isKnown ? $"{peer.Error:0e0}" : "",
                Time(ours.Seconds), $"{ours.Error:0e0}", isKnown ? Round(peer.Seconds / ours.Seconds) : "", Time(again));
            theirs.Add((count, peer.Seconds));
            first.Add((count, ours.Seconds));
            further.Add((count, again));
        }

        const string Panel = "Dipoles on a sphere, to 1e-6";
        bench.Figures.AddSizes(Panel, Peer.Fmm3d.Name, "points", theirs);
        bench.Figures.AddSizes(Panel, Figures.Ours, "points", first);
        bench.Figures.AddSizes(Panel, Figures.OursAgain, "points", further);
    }

    private double Kernel(int target, int source)
    {
        Vector3D r = points[target] - points[source];
        return target == source ? 0 : points[source].Dot(r) / (r.LengthSquared * r.Length);
    }

    /// <summary>Returns the relative root-mean-square error over the sampled targets.</summary>
    private double Error(IEnumerable<double> found) =>
        Math.Sqrt(exact.Zip(found, (a, b) => (a - b) * (a - b)).Sum() / exact.Sum(value => value * value));

    private Trial Fmm3d()
    {
        IEnumerable<string> lines = points.Zip(strengths, (point, strength) => Peer.Line(point, strength * point));
        double[] result = Peer.Fmm3d.Ask(lines.Prepend($"{points.Length} {Accuracy} {Stride}"), 1 + Samples);
        return new(Accuracy, Error(result[1..]), result[0]);
    }

    /// <summary>Times planning and one application together, as FMM3D does them, and then a second application.</summary>
    private (Trial First, double Again) Ours(Bench bench, double accuracy)
    {
        using var memory = new DeviceScope(bench.Device);
        PatchSum? sum = null;
        double[] found = [];
        void Apply() => found = sum!.Apply([(strengths, strengths)])[0];
        void PlanAndApply()
        {
            sum = Plan(accuracy, memory, bench.Device);
            Apply();
        }

        Timing first = points.Length < 200_000 ? Timing.Warm(PlanAndApply) : Timing.Once(PlanAndApply);
        return (new(accuracy, Error(Sampled.Select(k => found[k])), bench.Cost(first)), bench.Cost(Timing.Once(Apply)));
    }

    /// <summary>Sets up the sum. A point's own patch acts through near weights, which leave the point itself out.</summary>
    private PatchSum Plan(double accuracy, DeviceScope memory, Device device)
    {
        int blocks = points.Length / Block.Size;
        var weights = new double[points.Length * PerPatch];
        var near = new NearEntry[blocks][];
        for (int block = 0; block < blocks; block++)
        {
            int patch = block * Block.Size / PerPatch;
            int firstWeight = block * PerPatch * Block.Size;
            near[block] = [new(patch, firstWeight)];
            for (int source = 0; source < PerPatch; source++)
            {
                for (int lane = 0; lane < Block.Size; lane++)
                {
                    double weight = Kernel(block * Block.Size + lane, patch * PerPatch + source);
                    weights[firstWeight + source * Block.Size + lane] = weight;
                }
            }
        }

        return new(
            SourcePoints.OfOneBody(PerPatch, points, points),
            new(1, points, points, [.. Enumerable.Repeat(-1, blocks)], near),
            memory.Upload(weights),
            new(LayerForm.DoubleLayer, 1, accuracy),
            memory,
            new(device));
    }
}
