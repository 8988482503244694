using System.CommandLine;

namespace GpuBim.Cli.Options;

/// <summary>The random cases on which <c>validate</c> tests the promise of the tolerance.</summary>
/// <param name="Seed">Which cases are drawn.</param>
/// <param name="Pairs">The number of pairs.</param>
/// <param name="Scenes">The number of scenes.</param>
/// <param name="FirstScene">The index of the first scene, counted from 0.</param>
/// <param name="Folder">Where to save the scenes that fail or are flagged; null saves none.</param>
internal sealed record RandomCases(int Seed, int Pairs, int Scenes, int FirstScene, string? Folder);

/// <summary>The options that make up <see cref="RandomCases"/>.</summary>
internal sealed class RandomOptionSet
{
    /// <summary>A scene costs far more than a pair, so there is one for this many pairs unless their number is given.</summary>
    private const double PairsForEachScene = 10;

    private readonly TextOption pairs = new(
        "--random",
        "count",
        "Instead, test the tolerance's promise on so many random pairs and a tenth as many scenes, against tighter solves.");

    private readonly TextOption scenes =
        new("--scenes", "count", "The number of random scenes; 0 is allowed. Without --random, test scenes only.");

    private readonly TextOption first = new("--first", "n", "Start at this scene, to split a run or to repeat one scene.", "0");
    private readonly TextOption seed = new("--seed", "n", "Which random pairs and scenes.", "1");

    private readonly TextOption save =
        new("--save", "dir", "Write each scene that fails or is flagged as costly to this folder, as a scene file.");

    public void AddTo(Command command)
    {
        command.Add(pairs);
        command.Add(scenes);
        command.Add(first);
        command.Add(seed);
        command.Add(save);
    }

    /// <summary>Reads the cases that are asked for, and returns null if none is.</summary>
    public RandomCases? Read(ParseResult parsed)
    {
        int pairCount = pairs.IsGiven(parsed) ? pairs.Count(parsed) : 0;
        int sceneCount = scenes.IsGiven(parsed) ? scenes.Count(parsed, min: 0) : (int)Math.Ceiling(pairCount / PairsForEachScene);
        var cases = new RandomCases(seed.Count(parsed), pairCount, sceneCount, first.Count(parsed, min: 0), ReadFolder(parsed));
        if (cases.FirstScene > int.MaxValue - sceneCount)
        {
            throw first.Refuse(parsed, $"the scenes end below {int.MaxValue}, so give a smaller number.");
        }

        if (sceneCount == 0 && Array.Find([first, save], option => option.IsGiven(parsed)) is TextOption idle)
        {
            throw new InvalidInputException($"{idle.Name} applies to random scenes; give --scenes with their number, from 1 up.");
        }

        if (pairCount > 0 || sceneCount > 0)
        {
            return cases;
        }

        if (scenes.IsGiven(parsed))
        {
            throw scenes.Refuse(parsed, "that leaves nothing to test, so give more, or add --random with a number of pairs.");
        }

        return seed.IsGiven(parsed)
            ? throw new InvalidInputException("--seed chooses random pairs and scenes; add --random or --scenes with a number.")
            : null;
    }

    private string? ReadFolder(ParseResult parsed)
    {
        if (!save.IsGiven(parsed))
        {
            return null;
        }

        string folder = save.Text(parsed);
        return folder.Length == 0 || File.Exists(folder) ? throw save.Refuse(parsed, "give a folder, which may be new.") : folder;
    }
}
