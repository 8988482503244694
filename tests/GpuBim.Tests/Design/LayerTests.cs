using GpuBim.Cli;
using GpuBim.Kernels.Launching;
using GpuBim.Plots;

namespace GpuBim.Tests.Design;

/// <summary>Holds the code to the table of layers in docs/architecture.md. A layer is a folder of src/GpuBim.</summary>
public class LayerTests
{
    private const string EntryPoints = "(root)";

    private static readonly CompiledType[] Library = CompiledType.All(typeof(Scene), "src/GpuBim");

    /// <summary>Each layer with those that the table says it builds on, in the table's order.</summary>
    private static readonly (string Layer, string[] Below)[] Table =
    [
        .. from line in Checkout.Read("docs/architecture.md").Split("## Layers")[1].Split("\n## ")[0].Split('\n')
           where line.StartsWith("| `", StringComparison.Ordinal)
           let cells = line.Replace("`", "").Split('|', StringSplitOptions.TrimEntries)
           select (cells[1], cells[3].Split(", ", StringSplitOptions.RemoveEmptyEntries)),
    ];

    [Fact]
    public void TheTableHasEveryLayerAfterThoseThatItBuildsOn()
    {
        Assert.Equal(Library.Select(LayerOf).Distinct().Order(), Table.Select(row => row.Layer).Order());
        Assert.All(Table, (row, k) => Assert.Empty(row.Below.Except(Table[..k].Select(earlier => earlier.Layer))));
    }

    [Fact]
    public void NoTypeUsesALayerThatItsOwnDoesNotBuildOn()
    {
        string[] breaches = Breaches(Table.ToDictionary());
        Assert.True(breaches.Length == 0, string.Join(Environment.NewLine, breaches));
    }

    /// <summary>The first pair shares the root namespace, and the second use is inside a lambda.</summary>
    [Theory]
    [InlineData("Results", "GpuBim.Solution (Results) uses GpuBim.Scene (Scenes)")]
    [InlineData("Campaigns", "GpuBim.Campaigns.PairCampaign (Campaigns) uses GpuBim.Electrostatics ((root))")]
    public void ABreachIsFound(string cutOff, string breach) =>
        Assert.Contains(breach, Breaches(new(Table.ToDictionary()) { [cutOff] = [] }));

    [Fact]
    public void TheKernelsKnowNothingOfTheLibrary() =>
        Assert.DoesNotContain(typeof(Block).Assembly.GetReferencedAssemblies(), name => name.Name!.Contains("GpuBim"));

    [Theory]
    [InlineData(typeof(Block))]
    [InlineData(typeof(ScenePlot))]
    [InlineData(typeof(Tool))]
    public void OnlyTheLibraryHasPublicTypes(Type member) => Assert.Empty(member.Assembly.GetExportedTypes());

    /// <summary>Public types may be in the namespace GpuBim instead, as are the three layers that all others speak in.</summary>
    [Fact]
    public void ANamespaceIsThatOfItsFolder() => Assert.All(Library, type =>
    {
        bool mayBeInRoot = type.Definition.IsPublic || LayerOf(type) is "Basics" or "Scenes" or "Results";
        string space = type.Definition.Namespace;
        Assert.True(space == $"GpuBim.{type.Folder.Replace('/', '.')}" || (mayBeInRoot && space == "GpuBim"), type.Name);
    });

    private static string LayerOf(CompiledType type) => type.Folder == "" ? EntryPoints : type.Folder.Split('/')[0];

    private static string[] Breaches(Dictionary<string, string[]> below)
    {
        bool BuildsOn(string layer, string other) => layer == other || below[layer].Any(next => BuildsOn(next, other));
        Dictionary<string, string> layers = Library.ToDictionary(type => type.Name, LayerOf);
        return
        [
            .. from type in Library
               from used in type.Uses
               where layers.ContainsKey(used) && !BuildsOn(LayerOf(type), layers[used])
               select $"{type.Name} ({LayerOf(type)}) uses {used} ({layers[used]})",
        ];
    }
}
