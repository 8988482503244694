namespace GpuBim;

/// <summary>Reports the progress of a solve.</summary>
public readonly record struct SolverProgress
{
    internal SolverProgress(SolverStage stage, int unknowns, int iteration, double fraction)
    {
        Stage = stage;
        Unknowns = unknowns;
        Iteration = iteration;
        Fraction = fraction;
    }

    /// <summary>Gets the stage that is running.</summary>
    public SolverStage Stage { get; internal init; }

    /// <summary>Gets the size of the linear system at this resolution; 0 before it is known.</summary>
    public int Unknowns { get; internal init; }

    /// <summary>Gets the iterations of the linear solver so far at this resolution.</summary>
    public int Iteration { get; internal init; }

    /// <summary>Gets the fraction of this stage that is done, from 0 to 1.</summary>
    public double Fraction { get; internal init; }
}
