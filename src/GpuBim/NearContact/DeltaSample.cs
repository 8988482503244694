namespace GpuBim;

/// <summary>δ(ε) = Ce/A − Λ from a full solve at one separation.</summary>
public readonly record struct DeltaSample
{
    internal DeltaSample(double separation, double gap, double delta)
    {
        Separation = separation;
        Gap = gap;
        Delta = delta;
    }

    /// <summary>The separation along the line of centres.</summary>
    public double Separation { get; internal init; }

    /// <summary>The true gap ℓ.</summary>
    public double Gap { get; internal init; }

    /// <summary>The value there, which tends to δ as the gap closes.</summary>
    public double Delta { get; internal init; }
}
