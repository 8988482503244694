namespace GpuBim.Campaigns;

/// <summary>Φ, force and torque at each separation, for each pair of charges. Its rows are <see cref="PairRow"/>s.</summary>
/// <example>
/// <code>
/// new PairCampaign { Kappa = [4, 0.25], PsiDegrees = 45, Separation = Parameter.Logarithmic(1e-4, 10, 21) }
/// </code>
/// </example>
public sealed record PairCampaign : Campaign
{
    /// <summary>The distance from contact along the line of centres. A point at which it is not positive fails.</summary>
    /// <exception cref="InvalidInputException">A value is not finite.</exception>
    public required Parameter Separation { get; init => field = Checked(value, s => Require.Finite(s, "separation")); }

    /// <summary>The charges of the spheroid and the sphere; by default (1, 1). One solve serves them all.</summary>
    /// <exception cref="InvalidInputException">There are none, or one is not finite.</exception>
    public IReadOnlyList<(double Q1, double Q2)> Charges
    {
        get;
        init => field = NotEmpty(
            value.Select(q => (Require.Finite(q.Q1, "a charge"), Require.Finite(q.Q2, "a charge"))), "charges");
    } = [(1, 1)];

    /// <summary>The methods; by default <see cref="Method.Auto"/>. A point at which its method does not apply fails.</summary>
    /// <exception cref="InvalidInputException">There are none.</exception>
    public IReadOnlyList<Method> Methods { get; init => field = NotEmpty(value, "methods"); } = [Method.Auto];

    internal override IReadOnlyList<CampaignAxis> Axes =>
    [
        .. base.Axes,
        CampaignAxis.Of("separation", Separation),
        CampaignAxis.OfCases("charges", Charges),
        CampaignAxis.OfCases("methods", Methods),
    ];

    internal override IEnumerable<Batch> Batches() =>
        from index in Enumerable.Range(0, Pairs)
        let pair = Pair(index)
        from separation in Enumerable.Range(0, Separation.Count)
        from method in Enumerable.Range(0, Methods.Count)
        where Methods[method] != Method.Lubrication || separation == 0
        let first = (index * Separation.Count + separation) * Charges.Count * Methods.Count + method
        select Methods[method] == Method.Lubrication
            ? Fitted(first, pair)
            : Solved(first, pair, Separation[separation], Methods[method]);

    internal override CampaignRow Row(int point, Outcome outcome)
    {
        (int state, int method) = Math.DivRem(point, Methods.Count);
        (int geometry, int charges) = Math.DivRem(state, Charges.Count);
        (int pair, int separation) = Math.DivRem(geometry, Separation.Count);
        return new PairRow(point, Pair(pair), Separation[separation], Charges[charges], Methods[method], outcome);
    }

    private static T[] NotEmpty<T>(IEnumerable<T> items, string name) =>
        items.ToArray() is [_, ..] copy
            ? copy
            : throw new InvalidInputException($"the list of {name} is empty; give at least one.");

    private static Outcome Lubricated(ContactConstants constants, double separation, (double Q1, double Q2) charges)
    {
        try
        {
            return PairRow.OutcomeOf(constants.Pair, constants.Lubrication(separation, charges.Q1, charges.Q2));
        }
        catch (Exception error) when (Outcome.Blame(error) is Outcome failure)
        {
            return failure;
        }
    }

    private Batch Solved(int first, SpheroidSpherePair pair, double separation, Method method) =>
        new(first, Methods.Count, Charges.Count, Costs.OfSolve(pair, separation, method, Tolerance), (options, cancellation) =>
            Electrostatics
                .SolveForCharges(
                    pair.At(separation), Charges.Select(q => new[] { q.Q1, q.Q2 }), method, options, null, cancellation)
                .Select(solution => PairRow.OutcomeOf(pair, solution)));

    /// <summary>One fit gives the lubrication law at every separation.</summary>
    private Batch Fitted(int first, SpheroidSpherePair pair) =>
        new(first, Methods.Count, Separation.Count * Charges.Count, Costs.OfFit(pair, Tolerance), (options, cancellation) =>
        {
            ContactConstants constants = ContactConstants.Fit(pair, options, null, cancellation);
            return Separation.SelectMany(_ => Charges, (separation, charges) => Lubricated(constants, separation, charges));
        });
}
