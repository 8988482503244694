using System.Globalization;
using GpuBim.Files;
using static GpuBim.EnumNames;

namespace GpuBim.Campaigns;

/// <summary>Reads campaigns from JSON, as forgivingly as <see cref="SceneFile"/> reads scenes, and writes them.</summary>
/// <example>
/// <code>
/// { "task": "pair", "kappa": [4, 0.25], "gamma": "equal-area", "psiDegrees": { "from": 0, "to": 90, "count": 7 },
///   "separation": { "from": 1e-4, "to": 10, "count": 21, "log": true }, "charges": [[1, 1], [1, 2]], "tol": 1e-6 }
/// </code>
/// </example>
public static class CampaignFile
{
    private const int Version = 1;

    internal static readonly string[] DeltaKeys = ["task", "kappa", "gamma", "psiDegrees", "tol"];
    internal static readonly string[] PairKeys = [.. DeltaKeys, "separation", "charges", "methods"];
    internal static readonly string[] SceneKeys = ["task", "scene", "parameters", "tol"];

    /// <summary>
    /// Reads a campaign from a file in UTF-8, UTF-16, UTF-32 or Windows-1252. A scene file is sought beside it.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file is unreadable or no valid campaign. The message names the line.
    /// </exception>
    public static Campaign Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Read(JsonInput.Load(path));
    }

    /// <summary>Reads a campaign from the text of a campaign file.</summary>
    /// <exception cref="InvalidInputException">The text is not a valid campaign. The message names the line.</exception>
    public static Campaign Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Read(JsonInput.Parse(text));
    }

    /// <summary>The campaign in one line, with its defaults written out. Two campaigns are the same if this text is.</summary>
    internal static string Format(Campaign campaign)
    {
        ArgumentNullException.ThrowIfNull(campaign);
        string tolerance = ToleranceOf(campaign) is string text ? $", \"tol\": {text}" : "";
        string members = campaign is SceneCampaign scenes ? SceneMembers(scenes) : PairMembers(campaign);
        return $"{{ \"version\": {Version}, \"task\": \"{TaskOf(campaign)}\", {members}{tolerance} }}";
    }

    /// <summary>All that the result of a point depends on, apart from the values of its parameters.</summary>
    internal static (string Task, string? Scene, string? Tolerance) FixedPart(Campaign campaign) =>
        (TaskOf(campaign), (campaign as SceneCampaign)?.Template.Text, ToleranceOf(campaign));

    internal static Campaign Read(JsonInput root)
    {
        JsonFields fields = root.Fields().AllowInFile("a campaign", Version, [.. PairKeys.Union(SceneKeys)]);
        string task = fields.Required("task", "\"pair\", \"solve\" or \"delta\"").Choice(["pair", "solve", "delta"]);
        Campaign campaign = task switch
        {
            "pair" => ReadPair(fields),
            "solve" => ReadScenes(fields, SceneTask.Solve),
            _ when (fields.Optional("scene") ?? fields.Optional("parameters")) is not null => ReadScenes(fields, SceneTask.Delta),
            _ => ReadDelta(fields),
        };
        campaign = Set(campaign, fields, "kappa", ParameterFormat.ReadPositive, (c, value) => c with { Kappa = value });
        campaign = Set(campaign, fields, "gamma", ParameterFormat.ReadGamma, (c, value) => c with { Gamma = value });
        campaign = Set(campaign, fields, "psiDegrees", ParameterFormat.Read, (c, value) => c with { PsiDegrees = value });
        campaign = Set(campaign, fields, "tol", input => input.Number(), (c, value) => c with { Tolerance = value });
        new Place(root.Place.File).Check(() => campaign.Count);
        return campaign;
    }

    private static string TaskOf(Campaign campaign) =>
        campaign is SceneCampaign scenes ? NameOf(scenes.Task) : campaign is PairCampaign ? "pair" : "delta";

    /// <summary>The default for a scene depends on its shapes, so it is not written out.</summary>
    private static string? ToleranceOf(Campaign campaign) =>
        (campaign is SceneCampaign ? campaign.GivenTolerance : campaign.Tolerance)?.ToString("r", CultureInfo.InvariantCulture);

    private static string PairMembers(Campaign campaign)
    {
        string more = campaign is not PairCampaign pair ? "" :
            $", \"separation\": {ParameterFormat.Write(pair.Separation)}"
            + $", \"charges\": [{string.Join(", ", pair.Charges.Select(q => ParameterFormat.Write([q.Q1, q.Q2])))}]"
            + $", \"methods\": [{string.Join(", ", pair.Methods.Select(method => $"\"{NameOf(method)}\""))}]";
        return $"\"kappa\": {ParameterFormat.Write(campaign.Kappa)}, \"gamma\": {ParameterFormat.Write(campaign.Gamma)}"
            + $", \"psiDegrees\": {ParameterFormat.Write(campaign.PsiDegrees)}{more}";
    }

    private static string SceneMembers(SceneCampaign campaign)
    {
        IEnumerable<string> parameters = campaign.Parameters.Select(p => $"\"{p.Name}\": {ParameterFormat.Write(p.Values)}");
        return $"\"scene\": {campaign.Template.Text}, \"parameters\": {{ {string.Join(", ", parameters)} }}";
    }

    private static SceneCampaign ReadScenes(JsonFields fields, SceneTask task)
    {
        const string Example = """{ "s": [0.01, 0.1, 1] }""";
        fields.AllowInFile("a campaign over a scene", Version, SceneKeys);
        var template = new SceneTemplate(SceneIn(fields.Required("scene", "\"rods.json\"")));
        JsonInput given = fields.Required("parameters", Example);
        (string, Parameter)[] parameters =
            [.. given.Fields(Example).Members.Select(member => (member.Key.Trim().TrimStart('$'), ParameterFormat.Read(member)))];
        SceneCampaign campaign = given.Place.Check(() => new SceneCampaign(template) { Task = task, Parameters = parameters });
        campaign.RequireNames(given.Place);
        return campaign;
    }

    /// <summary>Returns the scene that stands in the campaign, or that of the file which it names.</summary>
    private static JsonInput SceneIn(JsonInput scene) => scene.Kind is JsonKind.Quoted or JsonKind.Bare
        ? JsonInput.Load(TextFile.PathOf(Path.GetDirectoryName(scene.Place.File) ?? "", scene.Text()))
        : scene;

    private static DeltaCampaign ReadDelta(JsonFields fields)
    {
        fields.AllowInFile("the task delta", Version, DeltaKeys);
        return new();
    }

    private static PairCampaign ReadPair(JsonFields fields)
    {
        fields.AllowInFile("the task pair", Version, PairKeys);
        var campaign = new PairCampaign { Separation = ParameterFormat.Read(fields.Required("separation", "[0.01, 0.1, 1]")) };
        campaign = Set(campaign, fields, "charges", ReadCharges, (c, value) => c with { Charges = value });
        return Set(campaign, fields, "methods", ReadMethods, (c, value) => c with { Methods = value });
    }

    /// <summary>Applies a key if it is given, and adds its line to a refusal by the campaign.</summary>
    private static T Set<T, TValue>(
        T campaign, JsonFields fields, string key, Func<JsonInput, TValue> read, Func<T, TValue, T> apply) =>
        fields.Optional(key) is JsonInput input && read(input) is TValue value
            ? input.Place.Check(() => apply(campaign, value))
            : campaign;

    private static (double, double)[] ReadCharges(JsonInput input)
    {
        IReadOnlyList<JsonInput> pairs =
            input.Kind == JsonKind.List && input.Items() is [] or [{ Kind: JsonKind.List }, ..] ? input.Items() : [input];
        return [.. pairs.Select(pair => pair.Kind == JsonKind.List && pair.Items() is [JsonInput q1, JsonInput q2]
            ? (q1.Number(Require.Finite), q2.Number(Require.Finite))
            : throw pair.Place.Error(
                "\"charges\" takes pairs of numbers; write them like [[1, 1], [1, -0.5]], with no decimal commas."))];
    }

    private static Method[] ReadMethods(JsonInput input)
    {
        string[] names = [.. Enum.GetValues<Method>().Where(method => method != Method.Table).Select(NameOf)];
        IReadOnlyList<JsonInput> items = input.Kind == JsonKind.List ? input.Items() : [input];
        return [.. items.Select(item => Enum.Parse<Method>(item.Choice(names), ignoreCase: true))];
    }
}
