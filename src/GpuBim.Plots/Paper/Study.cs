using GpuBim.Campaigns;

namespace GpuBim.Plots.Paper;

/// <summary>The campaigns behind the figures. Each runs, or resumes, when its rows are first asked for.</summary>
internal sealed class Study(
    string folder,
    Sampling sampling,
    Device device,
    IProgress<FigureProgress>? progress = null,
    CancellationToken cancellation = default)
{
    public const double Prolate = 4, Oblate = 0.25;

    private readonly List<CampaignRow> failures = [];

    public Precision Precision { get; init; }

    public IReadOnlyList<CampaignRow> Failures => failures;

    /// <summary>The solver is named, since <c>auto</c> would check the exact series against itself.</summary>
    public PairRow[] Spheres => field ??= Run<PairRow>("spheres", new PairCampaign
    {
        Separation = sampling.Decades(-4, 1),
        Methods = [Method.Bim, Method.Exact, Method.Reflection2],
        Tolerance = sampling.CurveTolerance,
    });

    public PairRow[] Oblique => field ??= Run<PairRow>("oblique", new PairCampaign
    {
        Kappa = [Prolate, Oblate],
        PsiDegrees = 45,
        Separation = sampling.Decades(-4, 1),
        Charges = [(1, 2)],
        Methods = [Method.Bim, Method.Reflection1, Method.Reflection2],
        Tolerance = sampling.CurveTolerance,
    });

    public PairRow[] Axial => field ??= Run<PairRow>("axial", OnAxis(Method.Axial, sampling.Decades(-7, 1)));

    public PairRow[] Lubrication => field ??= Run<PairRow>("lubrication", OnAxis(Method.Lubrication, sampling.Decades(-7, -1)));

    public DeltaRow[] Contacts => field ??= Run<DeltaRow>("contact", new DeltaCampaign { Kappa = [1, Prolate, Oblate] });

    public PairRow[] Turning => field ??= Run<PairRow>("turning", new PairCampaign
    {
        Kappa = Prolate,
        PsiDegrees = sampling.AnglesTo(180),
        Separation = 2,
        Methods = [Method.Bim, Method.Reflection1, Method.Reflection2],
        Tolerance = sampling.CurveTolerance,
    });

    /// <summary>
    /// The torque vanishes at 0° and 90°, so its sign along those edges comes from the angles just inside them.
    /// </summary>
    public PairRow[] Maps => field ??= Run<PairRow>("maps", new PairCampaign
    {
        Kappa = [Prolate, Oblate],
        PsiDegrees = [.. sampling.AnglesTo(90).Concat([1, 89]).Order()],
        Separation = sampling.Decades(-4, 1),
        Charges = [(1, 1), (1, 1.5), (1, 2)],
        Methods = [Method.Auto, Method.Reflection2],
        Tolerance = sampling.MapTolerance,
    });

    /// <summary>The default tolerance serves every sampling: rings are cheap, and δ(ε) magnifies the error of Φ.</summary>
    private static PairCampaign OnAxis(Method method, Parameter separations) =>
        new() { Kappa = [1, Prolate, Oblate], Separation = separations, Charges = [(1, 1), (1, 2)], Methods = [method] };

    private TRow[] Run<TRow>(string name, Campaign campaign)
        where TRow : CampaignRow
    {
        string path = Path.Combine(folder, "data", sampling.Name, name);
        var options = new SweepOptions { Device = device, Precision = Precision, RetryFailed = true };
        Sweep.Run(campaign, path, options, new Relay(name, progress), cancellation);
        TRow[] rows = [.. CampaignResults.Open(path, cancellation).Rows.Cast<TRow>()];
        failures.AddRange(rows.Where(row => !row.IsOk));
        return rows;
    }

    private sealed class Relay(string name, IProgress<FigureProgress>? progress) : IProgress<SweepProgress>
    {
        public void Report(SweepProgress value) => progress?.Report(new(name, value));
    }
}
