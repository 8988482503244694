using GpuBim.Files;

namespace GpuBim.Campaigns;

/// <summary>What became of a point, as its record keeps it.</summary>
/// <param name="Values">Its numbers; none if it could not be solved.</param>
/// <param name="Note">"ok", perhaps followed by a warning, or the reason why it failed.</param>
internal sealed record Outcome(double[] Values, string Note)
{
    public const string Ok = "ok";
    private const string OkBut = "ok, but ";

    public static Outcome Missing { get; } = Failed("missing");

    public bool IsOk => Note == Ok || Warning is not null;

    /// <summary>Whether the solve was refused or cut short for want of memory. Only its note tells that.</summary>
    public bool LacksMemory => !IsOk && Note.Contains("memory", StringComparison.Ordinal);

    public string Status => IsOk ? Ok : Note;

    public string? Warning => Note.StartsWith(OkBut, StringComparison.Ordinal) ? Note[OkBut.Length..] : null;

    public double this[int index] => index < Values.Length ? Values[index] : double.NaN;

    public static Outcome Failed(string reason) => new([], Wording.Printable(reason));

    public static Outcome Of(StoredRecord record) => new(record.Values, record.Note);

    /// <summary>A result that missed its tolerance keeps its numbers, but is not ok.</summary>
    public static Outcome Of(double[] values, bool converged, IReadOnlyList<string> warnings)
    {
        string said = Wording.Printable(string.Join(" ", warnings));
        return !values.All(double.IsFinite)
            ? Failed("the result is not finite; bring the sizes, the separation and the charges nearer to 1.")
            : !converged ? new(values, said.Length > 0 ? said : "the tolerance was not met.")
            : new(values, said.Length > 0 ? OkBut + said : Ok);
    }

    /// <summary>
    /// The failure that an error means for the points being solved, or null if it says nothing about them: an interruption, a
    /// driver's error or memory that ran out stops the run instead, and leaves them to the next one.
    /// </summary>
    public static Outcome? Blame(Exception error) => error switch
    {
        InvalidInputException or DeviceException { InnerException: null } => Failed(error.Message),
        OperationCanceledException or DeviceException or OutOfMemoryException or ObjectDisposedException or IOException => null,
        _ => Failed($"this is a bug in GpuBim ({error.GetType().Name}: {error.Message}); report it with this point."),
    };
}
