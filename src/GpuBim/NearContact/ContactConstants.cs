using System.Diagnostics;
using GpuBim.NearContact;

namespace GpuBim;

/// <summary>
/// The constants of a spheroid and a sphere at contact. As the gap ℓ closes, K₁ = C₁₁ + C₁₂ and K₂ = C₂₂ + C₁₂ tend to limits,
/// and Ce = −C₁₂ + K₁K₂/(K₁ + K₂) grows like A (Λ + δ), with Λ = ln(1/(4κAℓ)). None of them depends on the charges.
/// </summary>
public sealed class ContactConstants
{
    private readonly ContactLimit limit;

    private ContactConstants(SpheroidSpherePair pair, ContactLimit limit, double seconds)
    {
        Pair = pair;
        this.limit = limit;
        Seconds = seconds;
        DeltaSample Measured(GapSample sample, double offset) =>
            new(ContactPath.Separation(pair, sample.Nominal), sample.Gap, offset - Logarithm(1));
        Samples = [.. limit.Samples.Zip(limit.Offsets, Measured)];
        Warnings = [.. limit.Samples.SelectMany(sample => sample.Solution.Warnings).Take(1)];
    }

    /// <summary>The two bodies.</summary>
    public SpheroidSpherePair Pair { get; }

    /// <summary>δ, extrapolated from the samples with their known correction ℓ (c₁ + c₂ ln ℓ).</summary>
    public double Delta => limit.Offset - Logarithm(1);

    /// <summary>The absolute uncertainty of δ, from the fit and from the errors of the solves.</summary>
    public double DeltaUncertainty => limit.OffsetUncertainty;

    /// <summary>K₁, the spheroid's charge when the two touch at unit potential.</summary>
    public double K1 => limit.K1;

    /// <summary>K₂, the sphere's charge then.</summary>
    public double K2 => limit.K2;

    /// <summary>A = 1/(2 √(λ₁λ₂)), where the λ are the principal values of the summed curvature at contact.</summary>
    public double LogCoefficient => limit.LogCoefficient;

    /// <summary>K₁/K₂: the ratio Q₁/Q₂ at which the diverging attraction vanishes.</summary>
    public double ContactChargeRatio => K1 / K2;

    /// <summary>The solves that the constants are fitted from, the widest gap first.</summary>
    public IReadOnlyList<DeltaSample> Samples { get; }

    /// <summary>
    /// The method of those solves: <see cref="Method.Axial"/> on the axis, and otherwise <see cref="Method.Bim"/>.
    /// </summary>
    public Method Method => limit.Samples[0].Solution.Method;

    /// <summary>The name of the device that they ran on.</summary>
    public string Device => limit.Samples[0].Solution.Device;

    /// <summary>Whether each of them met the tolerance. <see cref="DeltaUncertainty"/> counts their errors either way.</summary>
    public bool Converged => limit.Samples.All(sample => sample.Solution.Converged);

    /// <summary>Why a solve did not meet the tolerance, if one did not.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The wall time of all the solves.</summary>
    public double Seconds { get; }

    /// <summary>Fits the constants from full solves at five or six narrow gaps.</summary>
    /// <param name="pair">The two bodies.</param>
    /// <param name="options">
    /// The device, and the tolerance of each solve; on the axis that is at most 1e-10, and off it 1e-4.
    /// </param>
    /// <param name="progress">Told of each stage and iteration of each solve.</param>
    /// <param name="cancellation">Stops the fit with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">A parameter of the pair is out of range.</exception>
    /// <exception cref="DeviceException">A solve is too large for the device's memory, or the device failed.</exception>
    public static ContactConstants Fit(
        SpheroidSpherePair pair,
        SolverOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(pair);
        long start = Stopwatch.GetTimestamp();
        ContactPath path = ContactPath.AlongCentres(pair);
        ContactLimit limit = ContactLimit.WhyNot(path) is string reason
            ? throw new InvalidInputException(
                $"the solver cannot fit these constants, as {reason}; bring kappa and gamma nearer to 1.")
            : ContactLimit.Fit(path, options ?? new(), progress, cancellation);
        return new(pair, limit, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>The fraction 2Δδ/(Λ + δ) by which the uncertainty of δ can change the attraction at a gap.</summary>
    public double ForceUncertainty(double gap) => 2 * DeltaUncertainty / (Logarithm(gap) + Delta);

    /// <summary>The lubrication law at a separation, from these constants and without another solve.</summary>
    /// <exception cref="InvalidInputException">
    /// The separation is not positive, or the gap is wider than the smaller body.
    /// </exception>
    public Solution Lubrication(double separation, double spheroidCharge = 1, double sphereCharge = 1)
    {
        Scene scene = Pair.At(separation, spheroidCharge, sphereCharge);
        return LubricationLaw.WhyNot(scene) is string reason
            ? throw new InvalidInputException($"the lubrication law does not apply, as {reason}; solve the scene instead.")
            : LubricationLaw.Evaluate(limit, scene);
    }

    private double Logarithm(double gap) => -Math.Log(4 * Pair.Kappa * LogCoefficient * gap);
}
