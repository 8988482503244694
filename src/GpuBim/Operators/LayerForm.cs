namespace GpuBim.Operators;

/// <summary>The kernels of the operator, with r = x − y from source to target.</summary>
internal enum LayerForm
{
    /// <summary>n·r/|r|³ with the target's normal, or any direction there: the field of a surface charge σ.</summary>
    Adjoint,

    /// <summary>n·r/|r|³ with the source's normal: the potential of a dipole layer q.</summary>
    DoubleLayer,

    /// <summary>1/|r|: the potential of a surface charge.</summary>
    SingleLayer,
}
