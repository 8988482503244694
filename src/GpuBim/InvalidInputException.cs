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

    /// <summary>Creates the exception with its numbers written the same way in every locale.</summary>
    internal static InvalidInputException Because(FormattableString message) => new(message.ToString(CultureInfo.InvariantCulture));
}
