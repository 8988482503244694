using GpuBim.Campaigns;
using GpuBim.Plots.Drawing;

namespace GpuBim.Plots.Paper;

/// <summary>The force on the axis beside the lubrication law, and below it δ(ε) on its way to the constant of that law.</summary>
internal static class AxialForceFigure
{
    private static readonly Pen SamplePen = Pen.Circles(Pen.Inks[2]), LimitPen = Pen.Dashed(Pen.Black, 1.3f);

    public static Figure Of(Study study)
    {
        PairRow[] rows = [.. study.Axial, .. study.Lubrication];
        (DeltaRow Limit, (double Gap, double Delta)[] Samples)[] approaches =
            [.. study.Contacts.Select(limit => (limit, Samples(limit, study.Axial)))];
        var sheet = new Sheet(
            "Force on the axis (ψ = 0), with Q₁ = 1",
            Columns: 3,
            [.. rows.GroupBy(row => row.Pair, ForcePanel), .. approaches.Select(at => DeltaPanel(at.Limit, at.Samples))],
            [
                ("solver, Q₂ = Q₁", PenOf(Method.Axial, 1)), ("solver, Q₂ = 2Q₁", PenOf(Method.Axial, 2)),
                Figure.Style(Method.Lubrication), ("solver, δ(ε)", SamplePen), ("limit δ", LimitPen),
            ])
        {
            PanelSize = (430, 400),
        };
        var deltas = new Table(
            ["kappa", "gamma", "separation", "deltaAtSeparation", "delta", "deltaUncertainty"],
            from approach in approaches
            let fit = approach.Limit
            from sample in approach.Samples
            select new object[] { fit.Pair.Kappa, fit.Pair.Gamma, sample.Gap, sample.Delta, fit.Delta, fit.DeltaUncertainty });
        return new("axial-force", sheet, ("", Figure.TableOf(rows, ("forceRadial", row => row.ForceRadial))), ("-delta", deltas));
    }

    private static Pen PenOf(Method method, double sphereCharge) =>
        method == Method.Lubrication ? Figure.Style(method).Pen : Pen.Circles(Pen.Inks[sphereCharge == 1 ? 0 : 1]);

    private static Panel ForcePanel(SpheroidSpherePair pair, IEnumerable<PairRow> rows) =>
        new(Captions.Shape(pair), Figure.SeparationAxis, new SignedLogScale(Quantity.RadialForce.Label, 0.01))
        {
            Curves =
            [
                .. rows.GroupBy(row => (row.Method, row.Q2), (key, same) =>
                    Figure.CurveOf([.. same], Figure.SeparationAxis, Quantity.RadialForce, PenOf(key.Method, key.Q2))),
            ],
            YRange = (-2e5, 3),
        };

    /// <summary>
    /// δ(ε) = Ce/A − Λ, with 1/Ce = Φ₁₁ − 2Φ₁₂ + Φ₂₂ and Λ = −ln(4κAε). On the axis the gap ε is the separation.
    /// </summary>
    private static (double Gap, double Delta)[] Samples(DeltaRow limit, PairRow[] rows) =>
    [
        .. from row in rows
           where row.Pair == limit.Pair && row.Q2 == 1 && row.Separation <= 0.1
           let a = limit.LogCoefficient
           let ce = 1 / (Quantity.Phi11.Of(row) - 2 * row.Phi12 + row.Phi22)
           select (row.Separation, ce / a + Math.Log(4 * row.Pair.Kappa * a * row.Separation)),
    ];

    private static Panel DeltaPanel(DeltaRow limit, (double Gap, double Delta)[] samples) =>
        new($"δ = {Numerals.Of(limit.Delta, 7)}", new LogScale("gap ε"), new LinearScale("δ(ε)"))
        {
            Curves = [new(samples, SamplePen), new([(samples[0].Gap, limit.Delta), (samples[^1].Gap, limit.Delta)], LimitPen)],
        };
}
