using System.Globalization;

namespace GpuBim.StandIns;

/// <summary>What a stand-in driver has been asked, from the lines that it noted: a word, then numbers.</summary>
internal sealed class Ledger(string[] lines)
{
    /// <summary>
    /// The host waits when it synchronises. With CUDA it also waits when it frees memory, and when it uploads from memory that is
    /// not page-locked.
    /// </summary>
    public int Waits => Entries("wait").Count();

    /// <summary>The copies to and from the device.</summary>
    public int Copies => Entries("upload").Count() + Entries("download").Count();

    public int Downloads => Entries("download").Count();

    /// <summary>The bytes of all copies.</summary>
    public long Bytes => Entries("upload").Concat(Entries("download")).Sum(entry => entry[0]);

    public int Allocations => Entries("allocate").Count();

    public int KernelsCompiled => Entries("compile").Count();

    /// <summary>Whether CUDA was initialised.</summary>
    public bool WasStarted => Entries("start").Any();

    /// <summary>The contexts that were made and not destroyed.</summary>
    public int LiveContexts => Entries("open").Count() - Entries("close").Count();

    /// <summary>The processor time that the CUDA stand-in spent on what a card would do by itself.</summary>
    public double CardSeconds => 1e-9 * Entries("busy").Sum(entry => entry[0]);

    /// <summary>The misuses of the driver, such as an access out of bounds.</summary>
    public IEnumerable<string> Violations => lines.Where(line => line.StartsWith("violation ", StringComparison.Ordinal));

    public IReadOnlyList<Launch> Launches => field ??= [.. Entries("launch").Select(Launch.From)];

    /// <summary>Returns what has been noted after an earlier reading of the same ledger.</summary>
    public Ledger Since(Ledger earlier) => new(lines[earlier.Length..]);

    private int Length => lines.Length;

    private IEnumerable<long[]> Entries(string kind) =>
        from line in lines
        let words = line.Split(' ')
        where words[0] == kind
        select Array.ConvertAll(words[1..], word => long.Parse(word, CultureInfo.InvariantCulture));
}
