namespace GpuBim.Campaigns;

/// <summary>A point of a <see cref="SceneCampaign"/>.</summary>
public sealed class SceneRow : CampaignRow
{
    private readonly SceneCampaign campaign;

    internal SceneRow(int index, SceneCampaign campaign, IReadOnlyDictionary<string, double> parameters, Outcome outcome)
        : base(index, pair: null, outcome)
    {
        this.campaign = campaign;
        Parameters = parameters;
    }

    /// <summary>The value of each parameter, by its name.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; }

    /// <summary>Each result, by the name of its column in results.csv, such as <c>fx2</c> or <c>delta</c>.</summary>
    public IReadOnlyDictionary<string, double> Results =>
        field ??= campaign.ResultColumns.Index().ToDictionary(column => column.Item, column => Outcome[column.Index]);

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join(", ", campaign.Parameters.Select(p => FormattableString.Invariant($"{p.Name} = {Parameters[p.Name]:g6}")));

    /// <summary>A parameter that has the name of a result, such as q1, keeps its dollar so that the two columns differ.</summary>
    internal override (string, object)[] Cells()
    {
        string[] results = campaign.ResultColumns;
        string ColumnOf(string name) => results.Append("status").Contains(name) ? "$" + name : name;
        return
        [
            .. campaign.Parameters.Select(p => (ColumnOf(p.Name), (object)Parameters[p.Name])),
            .. results.Select((column, i) => (column, (object)Outcome[i])),
            ("status", Status),
        ];
    }
}
