namespace GpuBim;

/// <summary>How far a solution may be from the truth, on the two scales of the tolerance.</summary>
public readonly record struct ErrorEstimate
{
    /// <summary>Forces are derivatives, and are promised to this multiple of the tolerance.</summary>
    internal const double ForceAllowance = 100;

    internal ErrorEstimate(double potentialMatrix, double forces) => (PotentialMatrix, Forces) = (potentialMatrix, forces);

    /// <summary>
    /// The error of any entry of Φ, over the largest entry. With held potentials, with a field or without the matrices, it also
    /// bounds that of any potential, charge or induced dipole, over the largest of its kind.
    /// </summary>
    public double PotentialMatrix { get; internal init; }

    /// <summary>
    /// The error of any force, over the force scale: the largest force, or the largest |Qi Qj|/Rij² if that is greater. It
    /// bounds the torques too, with that scale multiplied by the longest semi-axis.
    /// </summary>
    public double Forces { get; internal init; }

    /// <summary>The error of any entry of the polarisability, over its largest entry; 0 if none was asked for.</summary>
    public double Polarizability { get; internal init; }

    /// <summary>
    /// The error at any probe: of the potential, over the largest potential, and of the field, over the field there unless
    /// that nearly vanishes. It is promised to 100 times the tolerance.
    /// </summary>
    public double Probes { get; internal init; }

    /// <summary>The smallest tolerance that this estimate meets.</summary>
    internal double Tolerance => Math.Max(Math.Max(PotentialMatrix, Polarizability), Math.Max(Forces, Probes) / ForceAllowance);

    internal ErrorEstimate Max(ErrorEstimate other) =>
        new(Math.Max(PotentialMatrix, other.PotentialMatrix), Math.Max(Forces, other.Forces))
        {
            Polarizability = Math.Max(Polarizability, other.Polarizability),
            Probes = Math.Max(Probes, other.Probes),
        };
}
