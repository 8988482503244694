using System.Text.RegularExpressions;
using GpuBim.Files;

namespace GpuBim.Campaigns.Clusters;

/// <summary>
/// The user's own options for sbatch, and what they mean for the jobs. Like sbatch, it knows a long option by the start of its
/// name, and a short one also behind other flags, as in <c>-HQ</c>.
/// </summary>
internal sealed partial class SbatchOptions
{
    /// <summary>Each option is one word, or two if its value stands apart, as in <c>-p gpu</c>.</summary>
    private readonly List<string[]> options = [];

    /// <param name="words">The options word by word, such as <c>--partition=gpu</c>.</param>
    /// <exception cref="InvalidInputException">An option would replace the job array.</exception>
    public SbatchOptions(IEnumerable<string> words)
    {
        foreach (string word in words)
        {
            if (word.StartsWith('-') || options.Count == 0)
            {
                options.Add([word]);
            }
            else
            {
                options[^1] = [.. options[^1], word];
            }
        }

        if (Find(Reserved()) is [string reserved, ..])
        {
            throw new InvalidInputException(
                $"the sbatch option {Wording.Quote(reserved)} would replace the job array; leave it out. "
                + "To run at most M shards at a time, use --slurm N%M.");
        }
    }

    /// <summary>Gets all the words but <c>--quiet</c>, with which sbatch would not tell the id of the job.</summary>
    public IEnumerable<string> Words => options.SelectMany(WithoutQuiet);

    /// <summary>Gets those words without the options that concern GPUs.</summary>
    public IEnumerable<string> WordsWithoutGpus =>
        options.Where(option => !AboutGpus().IsMatch(option[0])).SelectMany(WithoutQuiet);

    /// <summary>
    /// Tells whether the cores are counted for each GPU, which sbatch does not take beside a count for each task.
    /// </summary>
    public bool CountsCoresPerGpu => Find(CoresPerGpu()) is not null;

    /// <summary>Tells whether a GPU is asked for but no cores, of which Slurm then gives one.</summary>
    public bool LeavesGpuOneCore =>
        Find(Cores()) is null && options.Any(option => AsksForGpu().IsMatch(string.Join('=', option)));

    /// <summary>Gets the value of <c>--clusters</c>, or null if it is not given.</summary>
    public string? Clusters => Find(ClustersName()) is string[] option ? ClustersName().Replace(string.Concat(option), "") : null;

    private static string[] WithoutQuiet(string[] option) =>
        Quiet().Replace(option[0], "") is not ("" or "-") and string rest ? [rest, .. option[1..]] : option[1..];

    [GeneratedRegex("^(-[HOQsvW]*a|--arr|--wr)")]
    private static partial Regex Reserved();

    [GeneratedRegex("^(-G|--gpu|--gres|--[a-z]+-per-gpu)")]
    private static partial Regex AboutGpus();

    [GeneratedRegex("^(-G|--gpus|--gres=.*gpu)")]
    private static partial Regex AsksForGpu();

    [GeneratedRegex("^(-[HOQsvW]*[cnB]|--cpus-|--minc|--exclusive|--nt|--cores-|--extra-)")]
    private static partial Regex Cores();

    [GeneratedRegex("^--cpus-per-g")]
    private static partial Regex CoresPerGpu();

    [GeneratedRegex("^(-M|--clusters?(=|$))")]
    private static partial Regex ClustersName();

    [GeneratedRegex("^--qui(et?)?$|(?<=^-[HOQsvW]*)Q")]
    private static partial Regex Quiet();

    /// <summary>Returns the last option with such a name, which is the one that sbatch obeys.</summary>
    private string[]? Find(Regex name) => options.FindLast(option => name.IsMatch(option[0]));
}
