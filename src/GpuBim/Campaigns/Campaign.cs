using GpuBim.Analytic;
using GpuBim.Files;

namespace GpuBim.Campaigns;

/// <summary>
/// A <see cref="SpheroidSpherePair"/> or a scene at every combination of some parameters. Its points are in campaign order: that
/// of the columns of results.csv, with the last one changing fastest. <see cref="Sweep"/> runs it.
/// </summary>
public abstract record Campaign
{
    internal const int MaxPoints = 10_000_000;

    private protected Campaign()
    {
    }

    /// <summary>As a value of <see cref="Gamma"/>, the sphere with the area of the spheroid.</summary>
    public static double EqualArea => double.MinValue;

    /// <summary>The spheroid's aspect ratio κ; by default 1.</summary>
    /// <exception cref="InvalidInputException">A value is not positive and finite.</exception>
    public Parameter Kappa { get; init => field = OfPair(value, kappa => Require.Positive(kappa, "kappa")); } = 1;

    /// <summary>The sphere's radius γ; by default <see cref="EqualArea"/>.</summary>
    /// <exception cref="InvalidInputException">A value is not positive and finite.</exception>
    public Parameter Gamma
    {
        get;
        init => field = OfPair(value, gamma => gamma == EqualArea ? gamma : Require.Positive(gamma, "gamma"));
    } = EqualArea;

    /// <summary>The angle ψ between the spheroid's axis and the line of centres; by default 0.</summary>
    /// <exception cref="InvalidInputException">A value is not finite.</exception>
    public Parameter PsiDegrees { get; init => field = OfPair(value, psi => Require.Finite(psi, "psiDegrees")); } = 0;

    /// <inheritdoc cref="SolverOptions.Tolerance"/>
    public double Tolerance
    {
        get => Solver.Tolerance;
        init => GivenTolerance = new SolverOptions { Tolerance = value }.Tolerance;
    }

    /// <summary>The number of points.</summary>
    /// <exception cref="InvalidInputException">There are more than ten million.</exception>
    public int Count =>
        Axes.Aggregate(1.0, (product, axis) => product * axis.Count) is double count && count <= MaxPoints
            ? (int)count
            : throw InvalidInputException.Because(
                $"the campaign has {count:#,0} points, more than the limit of {MaxPoints:#,0}; use fewer values, or split it.");

    internal int Pairs => Kappa.Count * Gamma.Count * PsiDegrees.Count;

    /// <summary>The tolerance, or null if each scene takes the default for its shapes.</summary>
    internal double? GivenTolerance { get; private init; }

    internal SolverOptions Solver => GivenTolerance is double tolerance ? new() { Tolerance = tolerance } : new();

    /// <summary>The lists whose product it is, in campaign order.</summary>
    internal virtual IReadOnlyList<CampaignAxis> Axes =>
        [CampaignAxis.Of("kappa", Kappa), CampaignAxis.Of("gamma", Gamma), CampaignAxis.Of("psiDegrees", PsiDegrees)];

    internal virtual UnitNames UnitNames => UnitNames.Reduced;

    /// <summary>The campaign as its folder keeps it, which depends on no other file.</summary>
    /// <exception cref="InvalidInputException">No point of it could be solved.</exception>
    internal virtual Campaign ToStore() => this;

    /// <summary>Every point once, grouped by the solve that gives it, and made only as it is asked for.</summary>
    internal abstract IEnumerable<Batch> Batches();

    /// <summary>The row of a point, with what is known of it.</summary>
    internal abstract CampaignRow Row(int point, Outcome outcome);

    internal SpheroidSpherePair Pair(int index)
    {
        (int shape, int psi) = Math.DivRem(index, PsiDegrees.Count);
        double kappa = Kappa[shape / Gamma.Count];
        double gamma = Gamma[shape % Gamma.Count];
        return new(kappa, gamma == EqualArea ? SpheroidTheory.EqualAreaRadius(new Spheroid(1, kappa)) : gamma, PsiDegrees[psi]);
    }

    private protected static Parameter Checked(Parameter values, Func<double, double> check)
    {
        ArgumentNullException.ThrowIfNull(values);
        foreach (double value in values.Given)
        {
            check(value);
        }

        return values;
    }

    private Parameter OfPair(Parameter values, Func<double, double> check) => this is SceneCampaign
        ? throw new InvalidInputException("a campaign over a scene has no Kappa, Gamma or PsiDegrees; give it Parameters.")
        : Checked(values, check);
}
