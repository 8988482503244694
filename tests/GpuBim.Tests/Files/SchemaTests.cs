using System.Text.Json.Nodes;
using GpuBim.Campaigns;
using GpuBim.Files;
using GpuBim.Files.BodyLists;
using GpuBim.Tables;
using GpuBim.Tests.Cli;
using Json.Schema;

namespace GpuBim.Tests.Files;

/// <summary>The schemas say what the readers do.</summary>
public class SchemaTests
{
    private static readonly string[] FileKeys = ["version", "$schema"];

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(ToolRun.Example(""), "*.json").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public void EveryExampleIsValid(string name) => Assert.True(
        IsValid(name.Split('.') is [_, string kind, _] ? kind : "scene", File.ReadAllText(ToolRun.Example(name))));

    [Theory]
    [InlineData("""{ "bodiesFrom": "a.csv" }""")]
    [InlineData("""{ "bodies": [], "bodiesFrom": { "file": "a", "frame": 2, "columns": { "c_1": "charge", "q": null } } }""")]
    [InlineData("""{ "bodiesFrom": { "file": "a", "types": { "1": { "shape": "disc", "radius": 1 }, "2": {} } } }""")]
    public void ASceneMayTakeItsBodiesFromAFile(string text) => Assert.True(IsValid("scene", text));

    [Fact]
    public void TheTableSchemaHasTheReadersKeys() =>
        AssertSame([.. TableFile.Keys, .. FileKeys], Keys(JsonNode.Parse(Text("table"))!));

    [Fact]
    public void TheSceneSchemaHasTheReadersKeys()
    {
        JsonNode schema = JsonNode.Parse(Text("scene"))!, body = schema["definitions"]!["body"]!;
        AssertSame([.. SceneFile.Keys, .. FileKeys], Keys(schema));
        JsonNode source = schema["properties"]!["bodiesFrom"]!;
        AssertSame(BodyFileOptions.Keys, Keys(source));
        JsonArray columns = source["properties"]!["columns"]!["additionalProperties"]!["enum"]!.AsArray();
        AssertSame(ColumnNames.All, columns.Select(name => (string?)name).OfType<string>());
        AssertSame(BodyFormat.CommonKeys, Keys(body));
        AssertSame(BodyFormat.CommonKeys, Choices(schema["definitions"]!["common"]));
        AssertSame(BesideFormat.Keys, Keys(body["properties"]!["beside"]!));
        AssertSame(BodyFormat.Shapes.Select(shape => shape.Name), Choices(body["properties"]!["shape"]));
        Assert.All(BodyFormat.Shapes, shape =>
        {
            JsonNode rule = body["allOf"]!.AsArray()
                .Single(rule => (string?)rule!["if"]!["properties"]!["shape"]!["const"] == shape.Name)!["then"]!;
            AssertSame(shape.Keys, Keys(rule));
            AssertSame(shape.Keys, Choices(rule["propertyNames"]!["anyOf"]![1]));
        });

        static string Read(string unit) =>
            SceneFile.Parse($$"""{ "bodies": [{ "shape": "sphere", "radius": 1 }], "lengthUnit": "{{unit}}" }""").LengthUnit + "";
        AssertSame(Enum.GetNames<LengthUnit>(), Choices(schema["properties"]!["lengthUnit"]).Select(Read).Distinct());
    }

    [Fact]
    public void TheCampaignSchemaHasTheReadersKeys()
    {
        JsonNode schema = JsonNode.Parse(Text("campaign"))!;
        string[][] kinds = [CampaignFile.PairKeys, CampaignFile.DeltaKeys, CampaignFile.SceneKeys];
        AssertSame([.. kinds.SelectMany(keys => keys).Distinct(), .. FileKeys], Keys(schema));
        Assert.All(kinds, (keys, i) => AssertSame([.. keys, .. FileKeys], Choices(schema["oneOf"]![i]!["propertyNames"])));
        AssertSame(
            Enum.GetValues<Method>().Except([Method.Table]).Select(EnumNames.NameOf),
            Choices(schema["definitions"]!["method"]));
    }

    [Theory]
    [InlineData("scene", """{ "bodies": [{ "shape": "sphere" }] }""")]
    [InlineData("scene", """{ "bodies": [{ "shape": "sphere", "radius": 0 }] }""")]
    [InlineData("scene", """{ "bodies": [{ "shape": "sphere", "radius": 1, "length": 1 }] }""")]
    [InlineData("scene", """{ "bodies": [{ "shape": "sphere", "radius": 1, "charge": 0, "potential": 1 }] }""")]
    [InlineData("scene", """{ "bodies": [{ "shape": "prism", "sides": 2, "radius": 1, "length": 1 }] }""")]
    [InlineData("scene", """{ "bodies": [{ "shape": "box", "size": [1, 1, 1] }], "lengthUnit": "Mm" }""")]
    [InlineData("scene", """{ "bodies": [] }""")]
    [InlineData("scene", """{ "bodiesFrom": { "frame": 1 } }""")]
    [InlineData("scene", """{ "bodiesFrom": { "file": "examples/grains.csv", "columns": { "a": "width" } } }""")]
    [InlineData("scene", """{ "bodiesFrom": { "file": "examples/grains.csv", "each": { "radius": 1 } } }""")]
    [InlineData("campaign", """{ "task": "pair" }""")]
    [InlineData("campaign", """{ "task": "delta", "separation": 1 }""")]
    [InlineData("campaign", """{ "task": "delta", "kappa": { "from": 1, "to": 2 } }""")]
    [InlineData("campaign", """{ "task": "solve", "parameters": { "s": 1 } }""")]
    [InlineData("campaign", """{ "task": "delta", "kappa": 2, "scene": { "bodies": [] }, "parameters": { "s": 1 } }""")]
    [InlineData("campaign", """{ "task": "solve", "scene": { "bodies": [] }, "parameters": {} }""")]
    public void SchemaAndReaderRefuseAlike(string kind, string text)
    {
        Assert.False(IsValid(kind, text));
        Assert.Throws<InvalidInputException>(object? () => kind == "scene" ? SceneFile.Parse(text) : CampaignFile.Parse(text));
    }

    private static string Text(string kind) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "schemas", $"{kind}.schema.json"));

    private static bool IsValid(string kind, string text) =>
        JsonSchema.FromText(Text(kind)).Evaluate(JsonNode.Parse(text)).IsValid;

    private static IEnumerable<string> Keys(JsonNode rule) => rule["properties"]!.AsObject().Select(member => member.Key);

    private static IEnumerable<string> Choices(JsonNode? rule) => rule!["enum"]!.AsArray().GetValues<string>();

    private static void AssertSame(IEnumerable<string> expected, IEnumerable<string> found) =>
        Assert.Equal(expected.Order(), found.Order());
}
