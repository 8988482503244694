namespace GpuBim.Campaigns;

/// <summary>A point of a <see cref="PairCampaign"/>. Body 1 is the spheroid and body 2 the sphere.</summary>
public sealed class PairRow : CampaignRow
{
    internal PairRow(
        int index, SpheroidSpherePair pair, double separation, (double, double) charges, Method method, Outcome outcome)
        : base(index, pair, outcome)
    {
        Separation = separation;
        (Q1, Q2) = charges;
        Method = method;
    }

    /// <summary>The distance from contact along the line of centres.</summary>
    public double Separation { get; }

    /// <summary>The spheroid's charge.</summary>
    public double Q1 { get; }

    /// <summary>The sphere's charge.</summary>
    public double Q2 { get; }

    /// <summary>The method that the campaign asked for, which may be <see cref="Method.Auto"/>.</summary>
    public Method Method { get; }

    /// <summary>Φ₁₁.</summary>
    public double Phi11 => Outcome[0];

    /// <summary>Φ₁₂.</summary>
    public double Phi12 => Outcome[1];

    /// <summary>Φ₂₂.</summary>
    public double Phi22 => Outcome[2];

    /// <summary>The force on the sphere along x̂₂₁, the direction from the spheroid to it: positive if they repel.</summary>
    public double ForceRadial => Outcome[3];

    /// <summary>The force on the sphere along increasing ψ.</summary>
    public double ForceTangential => Outcome[4];

    /// <summary>The torque on the spheroid along p × x̂₂₁: positive if it turns the axis p towards the sphere.</summary>
    public double Torque => Outcome[5];

    /// <inheritdoc cref="Solution.ErrorEstimate"/>
    public ErrorEstimate? ErrorEstimate => double.IsNaN(Outcome[6]) ? null : new(Outcome[6], Outcome[7]);

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{base.ToString()}, s = {Separation:g6}, charges {Q1:g6},{Q2:g6}, {EnumNames.NameOf(Method)}");

    /// <summary>The outcome that the properties above read.</summary>
    internal static Outcome OutcomeOf(SpheroidSpherePair pair, Solution solution)
    {
        SymmetricMatrix phi = solution.PotentialMatrix;
        Vector3D force = solution.Forces[1];
        Vector3D radial = pair.Direction;
        double torque = radial.X < 0 ? -solution.Torques[0].Y : solution.Torques[0].Y;
        double[] error = solution.ErrorEstimate is ErrorEstimate estimate ? [estimate.PotentialMatrix, estimate.Forces] : [];
        return Outcome.Of(
            [phi[0, 0], phi[0, 1], phi[1, 1], force.Dot(radial), force.Dot(new(radial.Z, 0, -radial.X)), torque, .. error],
            solution.Converged,
            solution.Warnings);
    }

    internal override (string, object)[] Cells() =>
    [
        ("kappa", Pair.Kappa), ("gamma", Pair.Gamma), ("psiDegrees", Pair.PsiDegrees), ("separation", Separation),
        ("q1", Q1), ("q2", Q2), ("method", EnumNames.NameOf(Method)), ("phi11", Phi11), ("phi12", Phi12), ("phi22", Phi22),
        ("forceRadial", ForceRadial), ("forceTangential", ForceTangential), ("torque", Torque),
        ("errorEstimate", ErrorEstimate?.Tolerance ?? double.NaN), ("status", Status),
    ];
}
