namespace GpuBim.Cli;

/// <summary>What the process returns. Scripts rely on these numbers.</summary>
internal enum ExitCode
{
    Success = 0,

    /// <summary>The output could not be written, or the tool has a bug.</summary>
    Failure = 1,

    BadInput = 2,

    /// <summary>The result is printed all the same.</summary>
    ToleranceNotMet = 3,

    /// <summary>The device or the memory asked for is not there.</summary>
    Unavailable = 4,

    /// <summary>128 + SIGINT, as shells report it.</summary>
    Interrupted = 130,
}
