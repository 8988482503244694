using GpuBim.Files;
using GpuBim.NearContact;

namespace GpuBim.Campaigns;

/// <summary>
/// Any scene at every combination of some named parameters. Its rows are <see cref="SceneRow"/>s. It takes no κ, γ or ψ.
/// </summary>
/// <example>
/// <code>
/// new SceneCampaign("""{ "bodies": [{ "shape": "spheroid", "a": 1, "kappa": "$k" }] }""") { Parameters = [("k", [2, 4])] }
/// </code>
/// </example>
public sealed record SceneCampaign : Campaign
{
    /// <summary>Before it runs, a campaign is tried at this many points for a fault that no value of a parameter cures.</summary>
    private const int TrialPoints = 8;

    /// <summary>Creates the campaign from the text of a scene file. Meshes are sought from the current folder.</summary>
    /// <param name="scene">The text, in which <c>"$name"</c> may stand for any number.</param>
    /// <exception cref="InvalidInputException">The text is not that of a scene.</exception>
    public SceneCampaign(string scene)
        : this(new SceneTemplate(JsonInput.Parse(scene ?? throw new ArgumentNullException(nameof(scene)))))
    {
    }

    internal SceneCampaign(SceneTemplate template) => Template = template;

    /// <summary>What to do with each scene; by default, solve it.</summary>
    public SceneTask Task { get; init; }

    /// <summary>The names that the scene uses, without their dollars, and their values. The last changes fastest.</summary>
    /// <exception cref="InvalidInputException">
    /// There are none, a name is repeated or is not a word, or a value is not finite.
    /// </exception>
    public required IReadOnlyList<(string Name, Parameter Values)> Parameters
    {
        get;
        init => field = value.Count > 0
            ? [.. value.Select(parameter => Checked(parameter, value))]
            : throw new InvalidInputException("the campaign has no parameters; give at least one, as in \"s\": [0.1, 1].");
    }

    internal SceneTemplate Template { get; private init; }

    internal override IReadOnlyList<CampaignAxis> Axes => [.. Parameters.Select(p => CampaignAxis.Of(p.Name, p.Values))];

    /// <summary>Gets the columns of results.csv that follow the parameters, but for the status.</summary>
    internal string[] ResultColumns => SceneResults.Columns(Task, Template.BodyCount);

    internal override UnitNames UnitNames => new(Template.LengthUnit);

    internal override IEnumerable<Batch> Batches()
    {
        string[] gapNames = [.. Template.GapNames];
        long CostOf(Dictionary<string, double> values) => Task == SceneTask.Delta
            ? Costs.OfSceneFit(Template.BodyCount, Tolerance)
            : Costs.OfScene(Template.BodyCount, gapNames.Select(name => values[name]).Append(1).Min(), Tolerance);
        return
            from point in Enumerable.Range(0, Count)
            let values = ValuesAt(point)
            select new Batch(point, 1, 1, CostOf(values), (options, cancellation) =>
                [SceneResults.Find(Task, SceneAt(values, namesPlaces: false), options, cancellation)]);
    }

    internal override CampaignRow Row(int point, Outcome outcome) => new SceneRow(point, this, ValuesAt(point), outcome);

    internal override Campaign ToStore()
    {
        RequireNames(new Place(File: null));
        RequireSomeScene();
        return this with { Template = Template.WithFingerprints() };
    }

    /// <inheritdoc cref="SceneTemplate.RequireNames"/>
    internal void RequireNames(Place whereGiven) => Template.RequireNames([.. Parameters.Select(p => p.Name)], whereGiven);

    private static (string, Parameter) Checked(
        (string Name, Parameter Values) parameter, IEnumerable<(string Name, Parameter)> all)
    {
        string quoted = Wording.Quote(parameter.Name);
        if (parameter.Name is not [char first, ..] || !char.IsLetter(first) || !parameter.Name.All(IsInName))
        {
            throw new InvalidInputException(
                $"{quoted} cannot name a parameter; use a letter, then letters, digits or underscores.");
        }

        return all.Count(other => other.Name == parameter.Name) == 1
            ? (parameter.Name, Checked(parameter.Values, value => Require.Finite(value, quoted)))
            : throw new InvalidInputException($"the parameter {quoted} is repeated; keep one.");

        static bool IsInName(char letter) => char.IsLetterOrDigit(letter) || letter == '_';
    }

    private Dictionary<string, double> ValuesAt(int point)
    {
        Dictionary<string, double> values = [];
        foreach ((string name, Parameter parameter) in Parameters.Reverse())
        {
            values[name] = parameter[point % parameter.Count];
            point /= parameter.Count;
        }

        return values;
    }

    private Scene SceneAt(Dictionary<string, double> values, bool namesPlaces)
    {
        Scene scene = Template.At(values, ignoresGaps: Task == SceneTask.Delta, namesPlaces);
        if (Task == SceneTask.Delta)
        {
            ContactPath.RequirePair(scene);
        }

        return scene;
    }

    /// <summary>
    /// A fault such as a misspelt key is the same at every point, and should stop the campaign before it has a folder. One that
    /// comes from a value, such as an overlap, only fails its own points.
    /// </summary>
    private void RequireSomeScene()
    {
        InvalidInputException? fault = null;
        foreach (long trial in Enumerable.Range(0, TrialPoints))
        {
            try
            {
                SceneAt(ValuesAt((int)(trial * (Count - 1) / (TrialPoints - 1))), namesPlaces: true);
                return;
            }
            catch (InvalidInputException error)
            {
                if (fault is not null && fault.Message != error.Message)
                {
                    return;
                }

                fault = error;
            }
        }

        throw fault!;
    }
}
