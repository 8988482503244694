namespace GpuBim;

/// <summary>Where a solve has got to.</summary>
public readonly record struct SolverProgress
{
    internal SolverProgress(SolverStage stage, int unknowns, int iteration, double fraction) =>
        (Stage, Unknowns, Iteration, Fraction) = (stage, unknowns, iteration, fraction);

    /// <summary>The stage that is running.</summary>
    public SolverStage Stage { get; internal init; }

    /// <summary>The size of the linear system at this resolution; 0 before it is known.</summary>
    public int Unknowns { get; internal init; }

    /// <summary>The iterations of the linear solver so far at this resolution.</summary>
    public int Iteration { get; internal init; }

    /// <summary>How much of this stage is done, from 0 to 1.</summary>
    public double Fraction { get; internal init; }
}
