using GpuBim.Analytic;

namespace GpuBim.Campaigns;

/// <summary>
/// A <see cref="SpheroidSpherePair"/> at every combination of some parameters. Its points are in campaign order: that of the
/// columns of results.csv, with the last one changing fastest. <see cref="Sweep"/> runs it.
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
    public Parameter Kappa { get; init => field = Checked(value, kappa => Require.Positive(kappa, "kappa")); } = 1;

    /// <summary>The sphere's radius γ; by default <see cref="EqualArea"/>.</summary>
    /// <exception cref="InvalidInputException">A value is not positive and finite.</exception>
    public Parameter Gamma
    {
        get;
        init => field = Checked(value, gamma => gamma == EqualArea ? gamma : Require.Positive(gamma, "gamma"));
    } = EqualArea;

    /// <summary>The angle ψ between the spheroid's axis and the line of centres; by default 0.</summary>
    /// <exception cref="InvalidInputException">A value is not finite.</exception>
    public Parameter PsiDegrees { get; init => field = Checked(value, psi => Require.Finite(psi, "psiDegrees")); } = 0;

    /// <inheritdoc cref="SolverOptions.Tolerance"/>
    public double Tolerance { get; init => field = new SolverOptions { Tolerance = value }.Tolerance; }
        = new SolverOptions().Tolerance;

    /// <summary>The number of points.</summary>
    /// <exception cref="InvalidInputException">There are more than ten million.</exception>
    public int Count =>
        (double)Kappa.Count * Gamma.Count * PsiDegrees.Count * PointsPerPair is double count && count <= MaxPoints
            ? (int)count
            : throw InvalidInputException.Because(
                $"the campaign has {count:#,0} points, more than the limit of {MaxPoints:#,0}; use fewer values, or split it.");

    internal int Pairs => Kappa.Count * Gamma.Count * PsiDegrees.Count;

    /// <summary>A double, which no product of counts overflows.</summary>
    private protected abstract double PointsPerPair { get; }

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
}
