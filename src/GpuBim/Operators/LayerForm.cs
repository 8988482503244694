namespace GpuBim.Operators;

/// <summary>The two forms of the operator, which differ by whose normal enters the kernel n·(x − y)/|x − y|³.</summary>
internal enum LayerForm
{
    /// <summary>The target's normal. It acts on the surface charge σ.</summary>
    Adjoint,

    /// <summary>The source's normal. It acts on the density q of a dipole layer.</summary>
    DoubleLayer,
}
