using System.Reflection;
using System.Runtime.Loader;
using GpuBim.Cli;
using GpuBim.Tests.Cli;
using GpuBim.Tests.Files;

namespace GpuBim.Tests.Plots;

public class FiguresCommandTests
{
    [Fact]
    public void AFileIsRefusedAsTheFolder()
    {
        using var file = new ScratchFile("keep");
        ToolRun.Of("figures --device cpu --out", file.Path).AssertFailed(2, "the figures need a folder");
        Assert.Equal("keep", File.ReadAllText(file.Path));
    }

    [Fact]
    public void OnlyACommandThatDrawsLoadsThePlots()
    {
        // A second copy of the tool has to ask its own context for every assembly that it touches.
        var context = new Recorder();
        Assembly tool = context.LoadFromAssemblyPath(typeof(Tool).Assembly.Location);
        object terminal = Activator.CreateInstance(
            tool.GetType(typeof(Terminal).FullName!)!, TextWriter.Null, TextWriter.Null, 0, CancellationToken.None)!;
        MethodInfo run = tool.GetType(typeof(Tool).FullName!)!.GetMethod(nameof(Tool.Run))!;
        object? Run(params string[] words) => run.Invoke(null, [words, terminal]);

        Assert.Equal([0, 0], new[] { Run("pair", "--separation", "1", "--method", "exact"), Run("figures", "--help") });
        Assert.DoesNotContain(context.Names, name => name.Contains("Plot") || name.Contains("Skia"));
        Assert.Equal(2, Run("figures", "--device", "cpu", "--out", tool.Location));
        Assert.Contains("GpuBim.Plots", context.Names);
    }

    private sealed class Recorder : AssemblyLoadContext
    {
        public List<string> Names { get; } = [];

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            Names.Add(assemblyName.Name!);
            return null;
        }
    }
}
