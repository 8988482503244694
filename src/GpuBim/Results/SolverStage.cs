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
