namespace GpuBim.Validation;

/// <summary>The error of one reported quantity, beside what is promised of it.</summary>
/// <param name="Name">What a report calls the quantity, as in "force on body 2".</param>
/// <param name="Error">Its error, over the scale on which it is promised.</param>
/// <param name="Allowed">The error that the tolerance allows, on that scale.</param>
/// <param name="Estimate">The error that the solve estimated, on that scale.</param>
internal sealed record QuantityError(string Name, double Error, double Allowed, double Estimate)
{
    /// <summary>The true error is promised to be at most this multiple of the estimate.</summary>
    public const double MaxOverEstimate = 3;

    /// <summary>Below this error, rounding decides, and the estimate need not hold.</summary>
    private const double Rounding = 1e-13;

    public double OverTolerance => Error / Allowed;

    public double OverEstimate => Error / Math.Max(Estimate, Rounding / MaxOverEstimate);
}
