using GpuBim.Devices;
using GpuBim.Kernels.Operators;
using GpuBim.Operators;
using GpuBim.Operators.Sums;

namespace GpuBim.Tests.Devices;

/// <summary>Compares the direct and the fast sum with a plain loop, and the devices with each other.</summary>
public sealed class FastSumTests
{
    private static readonly Lazy<PatchCloud> Small = new(() => PatchCloud.Named("bodies, mixed", 216));

    [Theory]
    [InlineData("sphere", 2, 5000, "SingleLayer", 1e-3)]
    [InlineData("sphere", 5, 2000, "DoubleLayer", 1e-6)]
    [InlineData("graded", 4, 1500, "SingleLayer", 1e-7)]
    [InlineData("graded", 3, 1500, "Adjoint", 1e-4)]
    [InlineData("bodies", 3, 1620, "DoubleLayer", 1e-4)]
    [InlineData("bodies, images", 16, 486, "SingleLayer", 1e-4)]
    [InlineData("bodies, images, skipped", 4, 1620, "Adjoint", 1e-6)]
    [InlineData("clustered", 4, 2700, "SingleLayer", 1e-9)]
    [InlineData("clustered, skipped", 4, 3240, "Adjoint", 1e-8)]
    [InlineData("clustered", 4, 2700, "DoubleLayer", 1e-8)]
    public void ItHasTheAccuracyAskedFor(string name, int side, int patches, string form, double accuracy)
    {
        var cloud = PatchCloud.Named(name, patches, side);
        var kind = new SumKind(Enum.Parse<LayerForm>(form), Columns: 3, accuracy);
        Assert.NotEmpty(SumPlan.For(cloud.Sources, cloud.Targets, kind).Stages);
        Assert.InRange(Error(cloud, kind, floats: false), 0, accuracy);
    }

    [Theory]
    [InlineData("SingleLayer", 0, 1)]
    [InlineData("Adjoint", 0, 1e-20)]
    [InlineData("Adjoint", 0, 1e20)]
    [InlineData("SingleLayer", 1e-5, 1e-20)]
    [InlineData("Adjoint", 1e-3, 1)]
    public void FloatsKeepTheirDigitsAtAnyScaleAndOnTinyPatches(
        string form, double accuracy, double scale)
    {
        var cloud = PatchCloud.Named("graded", 1000, side: 3, scale);
        Assert.InRange(Error(cloud, new(Enum.Parse<LayerForm>(form), 3, accuracy), floats: true), 1e-9, Math.Max(accuracy, 5e-5));
    }

    [Theory]
    [InlineData("bodies, mixed", "SingleLayer", 0, false)]
    [InlineData("bodies, mixed, images", "Adjoint", 0, false)]
    [InlineData("bodies, mixed, one block", "DoubleLayer", 0, false)]
    [InlineData("bodies, mixed", "DoubleLayer", 0, true)]
    [InlineData("bodies, mixed, one block", "Adjoint", 0, true)]
    [InlineData("bodies, mixed", "DoubleLayer", 1e-4, false)]
    [InlineData("clustered, mixed, images", "Adjoint", 1e-5, false)]
    [InlineData("graded, mixed", "SingleLayer", 1e-6, false)]
    [InlineData("bodies, mixed, images", "SingleLayer", 1e-4, true)]
    public void PatchesMayDifferInSize(string name, string form, double accuracy, bool floats)
    {
        var cloud = PatchCloud.Named(name, 810);
        var kind = new SumKind(Enum.Parse<LayerForm>(form), Columns: 3, accuracy);
        Assert.Equal(accuracy > 0, SumPlan.For(cloud.Sources, cloud.Targets, kind).Stages.Length > 0);

        // The degree is fitted to errors and is no bound. With one-point patches, a confined dipole layer is off by 1.3 times the
        // accuracy asked for.
        Assert.InRange(Error(cloud, kind, floats), 0, Math.Max(2 * accuracy, floats ? 5e-5 : 1e-12));
    }

    [Fact]
    public void ASumWithoutWeightsNeedsNoCoefficients()
    {
        using Device device = Device.Open("cpu");
        using var memory = new DeviceScope(device);
        var cloud = PatchCloud.Named("bodies, mixed, no weights", 108);
        (double[], double[]) column = (cloud.Areas, []);
        double[] sums = cloud.Sum(new(LayerForm.Adjoint, 2, 0), memory, device).Apply([column])[0];
        Assert.InRange(cloud.Error(LayerForm.Adjoint, column, sums), 0, 1e-12);
    }

    /// <summary>The launch of the fit has items for every column of a group, used or not, and so shows the width.</summary>
    [Fact]
    public void FewerColumnsUseNarrowerKernels()
    {
        using var device = new WatchedDevice();
        using var memory = new DeviceScope(device);
        PatchSum sum = Small.Value.Sum(new(LayerForm.SingleLayer, Columns: 4, Accuracy: 1e-2), memory, device);
        int Items(int columns)
        {
            sum.Apply(Small.Value.Columns(columns));
            return device.Launches.Last(launch => launch.Kernel == nameof(ProxyCharges)).Items;
        }

        int ofOne = Items(1);
        Assert.Equal([2 * ofOne, 4 * ofOne], [Items(2), Items(3)]);
    }

    /// <summary>A processor estimates some roots in floats, whose range would hold squared distances of only 1e±38.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(1e-30)]
    public void TheSingleLayerKeepsItsDigitsAtAnyDistance(double size)
    {
        using Device device = Device.Open("cpu");
        using var memory = new DeviceScope(device);
        var far = new Vector3D(9, 0, 0);
        Vector3D[] sources = [.. Enumerable.Range(0, 4).Select(k => size * PairSum.Source(k, 4))];
        Vector3D[] targets = [.. Enumerable.Range(0, 511).Select(k => size * (1 + k / 99.0) * PairSum.Target(k, 511)), far];
        var kind = new SumKind(LayerForm.SingleLayer, Columns: 1, Accuracy: 0);
        var patch = SourcePoints.OfOneBody(4, sources, sources);
        var sum = new PatchSum(patch, TargetPoints.AllFar(targets, targets), memory.Allocate(1), kind, memory, new(device));
        for (int source = 0; source < sources.Length; source++)
        {
            double[] strengths = [.. Enumerable.Range(0, sources.Length).Select(k => k == source ? 1.0 : 0)];
            double[] potentials = sum.Apply([(strengths, [])])[0];
            Assert.All(potentials.Zip(targets), at => Assert.Equal(1, at.First * (at.Second - sources[source]).Length, 1e-15));
        }
    }

    [Fact]
    public void ListsShareThePointsAndCoverEveryCellOnce()
    {
        var sizes = new CellSizes([0, 1, 2, 3, 4, 260, 264, 268]);
        var ranges = new ScratchList<int>();
        CellList[] lists = [.. new CellLists(sizes, pointsPerList: 4, ranges).Of([new(0, 4), new(5, 7)])];
        Assert.Equal([0, 4, 5, 6, 6, 7], ranges.Items.ToArray());
        Assert.Equal([new(0, 2, 4), new(2, 4, 4), new(4, 6, 4)], lists);
    }

    [Fact]
    public void ElevenColumnsAndThenFewerComeOutAsEachDoesAlone()
    {
        using Device device = Device.Open("cpu");
        using var memory = new DeviceScope(device);
        (double[], double[])[] columns = Small.Value.Columns(11);
        PatchSum wide = Small.Value.Sum(new(LayerForm.SingleLayer, 11, 1e-3), memory, device);
        PatchSum narrow = Small.Value.Sum(new(LayerForm.SingleLayer, 1, 1e-3), memory, device);
        Assert.Equal(columns.Select(column => narrow.Apply([column])[0]), wide.Apply(columns));
        Assert.Equal(narrow.Apply(columns[9..10]), wide.Apply(columns[9..10]));
    }

    [Fact]
    public void ThreadsDoNotChangeABit()
    {
        using Device one = Device.Open("cpu", 1), three = Device.Open("cpu", 3);
        Assert.Equal(Sums(one, LayerForm.SingleLayer, floats: false), Sums(three, LayerForm.SingleLayer, floats: false));
    }

    [Fact]
    public void TenTimesThePointsTakeUnderFifteenTimesThePairs()
    {
        static double Pairs(int patches)
        {
            var cloud = PatchCloud.Named("sphere", patches, side: 3);
            return SumPlan.For(cloud.Sources, cloud.Targets, new(LayerForm.SingleLayer, 1, 1e-3)).Pairs();
        }

        Assert.InRange(Pairs(6000) / Pairs(600), 5, 15);
    }

    [Fact]
    public void TheEstimateOfMemoryCoversWhatIsAllocated()
    {
        using var device = new WatchedDevice();
        using var memory = new DeviceScope(device);
        var cloud = PatchCloud.Named("bodies", 2700, side: 3);
        var kind = new SumKind(LayerForm.SingleLayer, 2, 1e-4);
        cloud.Sum(kind, memory, device).Apply(cloud.Columns(2));
        double estimate = PatchSum.DoublesNeeded(cloud.Sources.Positions.Length, cloud.Targets.Positions.Length, kind, device);
        Assert.InRange(device.Allocations.Sum(), estimate / 5, estimate);
    }

    [Theory]
    [InlineData("ilgpu-cpu")]
    [InlineData("128 bits")]
    public void OtherDevicesAgree(string name)
    {
        using Device device = name == "128 bits" ? new VectorCpuDevice(2, 128) : Device.Open(name);
        AssertAgreesWithTheProcessor(device);
    }

    internal static void AssertAgreesWithTheProcessor(Device device)
    {
        using Device cpu = Device.Open("cpu");
        foreach ((LayerForm form, bool floats, double agreement) in
            new[] { (LayerForm.DoubleLayer, false, 1e-12), (LayerForm.SingleLayer, true, 1e-5) })
        {
            double[] expected = Sums(cpu, form, floats)[1];
            double[] found = Sums(device, form, floats)[1];
            Assert.InRange(expected.Zip(found, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max), 0, agreement * expected.Max());
        }
    }

    private static double[][] Sums(Device device, LayerForm form, bool floats)
    {
        using var memory = new DeviceScope(device);
        var kind = new SumKind(form, 2, Accuracy: 1e-2);
        Assert.NotEmpty(SumPlan.For(Small.Value.Sources, Small.Value.Targets, kind).Stages);
        return Small.Value.Sum(kind, memory, device).Apply(Small.Value.Columns(2), floats);
    }

    private static double Error(PatchCloud cloud, SumKind kind, bool floats)
    {
        using Device device = Device.Open("cpu");
        using var memory = new DeviceScope(device);
        (double[], double[])[] columns = cloud.Columns(kind.Columns);
        double[][] sums = cloud.Sum(kind, memory, device).Apply(columns, floats);
        return columns.Zip(sums, (column, sum) => cloud.Error(kind.Form, column, sum)).Aggregate(Math.Max);
    }
}
