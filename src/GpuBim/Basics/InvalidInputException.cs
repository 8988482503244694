using System.Globalization;

namespace GpuBim;

/// <summary>The input cannot be solved as given. The message is one line that names the cause and the cure.</summary>
public sealed class InvalidInputException : ArgumentException
{
    /// <summary>Creates the exception from a one-line message.</summary>
    public InvalidInputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }

    /// <summary>The two bodies, counted from 0, if the fault is in how they lie.</summary>
    internal (int First, int Second)? Bodies { get; init; }

    /// <summary>Creates the exception with its numbers written the same way in every locale.</summary>
    internal static InvalidInputException Because(FormattableString message, (int, int)? bodies = null) =>
        new(message.ToString(CultureInfo.InvariantCulture)) { Bodies = bodies };
}
