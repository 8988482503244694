using GpuBim.Campaigns;
using GpuBim.Plots.Drawing;

namespace GpuBim.Plots.Sweeps;

/// <summary>One parameter of a campaign.</summary>
/// <param name="Label">Its name on an axis.</param>
/// <param name="Count">The number of its values.</param>
/// <param name="Stride">The number of consecutive points that share a value.</param>
/// <param name="Value">Its value at a point.</param>
/// <param name="Text">That value in a title or a legend.</param>
internal sealed record Dimension(
    string Label, int Count, int Stride, Func<CampaignRow, double> Value, Func<CampaignRow, string> Text)
{
    /// <summary>Whether its values are a list of cases, which make a poor axis.</summary>
    public bool IsDiscrete { get; private init; }

    /// <summary>Whether a value that is not positive makes its points fail, and so needs no room on an axis.</summary>
    private bool MustBePositive { get; init; } = true;

    /// <summary>The parameters but for the method, in campaign order.</summary>
    public static Dimension[] Of(Campaign campaign)
    {
        if (campaign is SceneCampaign scenes)
        {
            return [.. Enumerable.Range(0, scenes.Parameters.Count).Select(index => Named(scenes, index))];
        }

        int perPair = campaign.Count / (campaign.Kappa.Count * campaign.Gamma.Count * campaign.PsiDegrees.Count);
        int perShape = perPair * campaign.PsiDegrees.Count;
        Dimension[] shape =
        [
            new("aspect ratio κ", campaign.Kappa.Count, perShape * campaign.Gamma.Count, row => row.Pair.Kappa,
                row => $"κ = {Numerals.Of(row.Pair.Kappa, 4)}"),
            new("sphere's radius γ", campaign.Gamma.Count, perShape, row => row.Pair.Gamma,
                row => campaign.Gamma[row.Index / perShape % campaign.Gamma.Count] == Campaign.EqualArea
                    ? "equal area"
                    : $"γ = {Numerals.Of(row.Pair.Gamma, 4)}"),
            new(Captions.Angle, campaign.PsiDegrees.Count, perPair, row => row.Pair.PsiDegrees,
                row => $"ψ = {Numerals.Of(row.Pair.PsiDegrees, 4)}°"),
        ];
        return campaign is not PairCampaign pairs ? shape :
        [
            .. shape,
            new(Captions.Separation, pairs.Separation.Count, pairs.Charges.Count * pairs.Methods.Count,
                row => ((PairRow)row).Separation, row => $"s = {Numerals.Of(((PairRow)row).Separation, 4)}"),
            Charges(pairs),
        ];
    }

    public int IndexAt(CampaignRow row) => row.Index / Stride % Count;

    /// <summary>An axis for the values at some points. A separation that is not positive has failed, and is left off.</summary>
    public Scale ScaleFor(IEnumerable<CampaignRow> rows)
    {
        if (Label == Captions.Angle)
        {
            return new AngleScale(Label);
        }

        // Logarithmic if that spreads the values more evenly, as it does those of a log range.
        double[] values = [.. rows.Select(Value).Where(value => !MustBePositive || value > 0).Distinct().Order()];
        static double WidestStep(double[] at) => at.Zip(at.Skip(1), (a, b) => b - a).Max() / (at[^1] - at[0]);
        return values is [> 0, _, _, ..] && WidestStep(Array.ConvertAll(values, Math.Log)) < WidestStep(values)
            ? new LogScale(Label)
            : new LinearScale(Label);
    }

    private static Dimension Named(SceneCampaign campaign, int index)
    {
        (string name, Parameter values) = campaign.Parameters[index];
        int stride = campaign.Parameters.Skip(index + 1).Aggregate(1, (count, later) => count * later.Values.Count);
        double Value(CampaignRow row) => ((SceneRow)row).Parameters[name];
        return new(name, values.Count, stride, Value, row => $"{name} = {Numerals.Of(Value(row), 4)}") { MustBePositive = false };
    }

    private static Dimension Charges(PairCampaign campaign)
    {
        static string Text(CampaignRow row) => $"Q = ({Numerals.Of(((PairRow)row).Q1, 4)}, {Numerals.Of(((PairRow)row).Q2, 4)})";
        int count = campaign.Charges.Count;
        int stride = campaign.Methods.Count;
        Dimension By(string label, Func<CampaignRow, double> value) =>
            new(label, count, stride, value, Text) { IsDiscrete = true, MustBePositive = false };
        return campaign.Charges.All(q => q.Q1 == campaign.Charges[0].Q1) ? By("charge Q₂", row => ((PairRow)row).Q2)
            : campaign.Charges.All(q => q.Q2 == campaign.Charges[0].Q2) ? By("charge Q₁", row => ((PairRow)row).Q1)
            : By("place in the list of charges", row => row.Index / stride % count + 1);
    }
}
