using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace GpuBim.Benchmarks;

/// <summary>
/// A time as the number of pairs that the C loop sums in it, which carries over to another machine better than seconds.
/// </summary>
internal sealed class BaselinePairsColumn : IColumn
{
    public string Id => nameof(BaselinePairsColumn);

    public string ColumnName => "Baseline pairs";

    public string Legend => "The pairs that the C loop sums on one core in the mean time";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => 0;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    /// <summary>The rate of the C loop in a table.</summary>
    public static double PairsPerSecond(Summary summary) =>
        CBaseline.Pairs / Seconds(summary.Reports.FirstOrDefault(report => report.BenchmarkCase.Descriptor.Baseline));

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase) =>
        $"{Seconds(summary[benchmarkCase]) * PairsPerSecond(summary):0.00e0}";

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

    public bool IsAvailable(Summary summary) => true;

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    private static double Seconds(BenchmarkReport? report) => 1e-9 * (report?.ResultStatistics?.Mean ?? double.NaN);
}
