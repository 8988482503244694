using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using GpuBim.Benchmarks;
using Perfolizer.Horology;

// In process, so that the stage clock can be read afterwards.
Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithWarmupCount(3).WithIterationCount(7).WithIterationTime(TimeInterval.FromMilliseconds(300));
IConfig config = DefaultConfig.Instance
    .AddJob(job)
    .AddColumn(new BaselinePairsColumn())
    .HideColumns("Ratio", "RatioSD", "StdDev", "Median");
string[] arguments = args.Length > 0 ? args : ["--filter", "*"];
Summary[] summaries = [.. BenchmarkSwitcher.FromAssembly(typeof(CBaseline).Assembly).Run(arguments, config)];

static bool TimesSolves(Summary summary) => summary.BenchmarksCases.Any(item => item.Descriptor.Type == typeof(SolveBenchmarks));

if (Array.Find(summaries, TimesSolves) is Summary solves)
{
    Console.WriteLine("Stages of ψ = 45°, s = 0.01 on one core:");
    foreach ((GpuBim.SolverStage stage, double seconds) in SolveBenchmarks.Stages.Medians)
    {
        double pairs = seconds * BaselinePairsColumn.PairsPerSecond(solves);
        Console.WriteLine($"  {stage,-12}{1e3 * seconds,8:0.0} ms{pairs,10:0.0e0} baseline pairs");
    }

    Console.WriteLine($"  Peak memory of this process by then: {SolveBenchmarks.Stages.PeakBytes >> 20} MiB");
}

return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
