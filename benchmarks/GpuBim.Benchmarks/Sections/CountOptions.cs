using System.Globalization;

namespace GpuBim.Benchmarks.Sections;

/// <summary>The options of the section <c>counts</c>.</summary>
internal sealed class CountOptions
{
    public const string Usage =
        "--case pair|campaign|spheroids, --driver cuda|opencl, --precision mixed|double, --tol TOL and --kernels";

    /// <summary>Takes its options out of a command line.</summary>
    public CountOptions(Arguments arguments)
    {
        Words = [.. arguments.Rest];
        string? name = arguments.TakeChoice("--case", [.. CountedCase.All.Select(work => work.Name)]);
        Cases = [.. CountedCase.All.Where(work => name is null || work.Name == name)];
        Driver = arguments.TakeChoice("--driver", "cuda", "opencl") ?? "cuda";
        ShowsKernels = arguments.TakeFlag("--kernels");
        Precision = arguments.TakeChoice("--precision", "mixed", "double") == "double" ? Precision.Double : Precision.Mixed;
        if (arguments.Take("--tol") is string text)
        {
            double tolerance = double.TryParse(text, CultureInfo.InvariantCulture, out double value)
                ? new SolverOptions { Tolerance = value }.Tolerance
                : throw new InvalidInputException($"--tol is \"{text}\"; give a number, such as 1e-6.");
            Cases = [.. Cases.Select(work => work with { Tolerance = tolerance })];
        }
    }

    /// <summary>The command line that they were read from.</summary>
    public IReadOnlyList<string> Words { get; }

    public IReadOnlyList<CountedCase> Cases { get; }

    public string Driver { get; }

    /// <summary>Whether each case also gets a table of its kernels.</summary>
    public bool ShowsKernels { get; }

    public Precision Precision { get; }
}
