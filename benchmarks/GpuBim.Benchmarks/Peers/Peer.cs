using System.Globalization;

namespace GpuBim.Benchmarks.Peers;

/// <summary>
/// Another solver, whose executable an environment variable names; docs/performance.md gives what each must do.
/// </summary>
internal sealed record Peer(string Name, string Variable)
{
    /// <summary>Marks a figure that was measured on another occasion, and is scaled here by the baseline.</summary>
    public const string Stated = " (stated)";

    public static Peer Fmm3dbie { get; } = new("fmm3dbie", "GPUBIM_FMM3DBIE");

    public static Peer Fmm3d { get; } = new("FMM3D", "GPUBIM_FMM3D");

    public static Peer FastCap { get; } = new("FastCap2", "GPUBIM_FASTCAP");

    public static Peer HybridMD { get; } = new("HybridMD", "GPUBIM_HYBRIDMD");

    public bool IsPresent => Program.Length > 0;

    public string Program => Environment.GetEnvironmentVariable(Variable) ?? "";

    /// <summary>What follows its figures in a table.</summary>
    public string Mark => IsPresent ? "" : Stated;

    /// <summary>Fails now rather than minutes into the run.</summary>
    public static void RequireAllThatAreSet()
    {
        Peer[] all = [Fmm3dbie, Fmm3d, FastCap, HybridMD];
        if (Array.Find(all, peer => peer.IsPresent && !File.Exists(peer.Program)) is Peer missing)
        {
            throw new BenchmarkException($"{missing.Variable} names no file; give the path of the executable, or unset it.");
        }
    }

    public static string Line(params Vector3D[] vectors) => string.Join(' ', vectors.Select(v => $"{v.X} {v.Y} {v.Z}"));

    /// <summary>Gives a driver its lines, and reads so many numbers after the word "result".</summary>
    public double[] Ask(IEnumerable<string> lines, int count)
    {
        double[] numbers = NumbersAfter("result", Child.Run(Program, [], lines).Output);
        return numbers.Length >= count
            ? numbers[..count]
            : throw new BenchmarkException($"{Program} did not print \"result\" and {count} numbers; see docs/performance.md.");
    }

    /// <summary>The numbers among the words that follow the last occurrence of one.</summary>
    public static double[] NumbersAfter(string word, string text) =>
    [
        .. text.Split(word).Skip(1).LastOrDefault("").Split((char[])[' ', '\t', '\r', '\n'])
            .Select(item => double.TryParse(item, CultureInfo.InvariantCulture, out double number) ? number : double.NaN)
            .Where(double.IsFinite),
    ];
}
