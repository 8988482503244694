namespace GpuBim;

/// <summary>Names the stages of a solve; all but the first repeat at each resolution.</summary>
public enum SolverStage
{
    /// <summary>The solver is laying patches on the surfaces.</summary>
    Meshing,

    /// <summary>The solver is choosing quadrature rules for nearby patches, on the host.</summary>
    Planning,

    /// <summary>The solver is integrating over nearby patches, on the device.</summary>
    Integrating,

    /// <summary>The solver is solving the linear system.</summary>
    Solving,

    /// <summary>The solver is integrating potentials, forces and torques.</summary>
    Forces,
}
