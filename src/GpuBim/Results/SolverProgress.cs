namespace GpuBim;

/// <summary>The stages of a solve; all but the first repeat at each resolution.</summary>
public enum SolverStage
{
    /// <summary>Laying patches on the surfaces.</summary>
    Meshing,

    /// <summary>Choosing quadrature rules for nearby patches, on the host.</summary>
    Planning,

    /// <summary>Integrating over nearby patches, on the device.</summary>
    Integrating,

    /// <summary>Solving the linear system.</summary>
    Solving,

    /// <summary>Integrating potentials, forces and torques.</summary>
    Forces,
}

/// <summary>Where a solve has got to.</summary>
/// <param name="Stage">The stage that is running.</param>
/// <param name="Unknowns">The size of the linear system at this resolution; 0 before it is known.</param>
/// <param name="Iteration">The iterations of the linear solver so far at this resolution.</param>
/// <param name="Fraction">How much of this stage is done, from 0 to 1.</param>
public readonly record struct SolverProgress(SolverStage Stage, int Unknowns, int Iteration, double Fraction);
