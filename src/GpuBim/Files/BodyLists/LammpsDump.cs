using System.Globalization;
using System.IO.Compression;

namespace GpuBim.Files.BodyLists;

/// <summary>Finds one frame in a text dump of LAMMPS. It reads frame by frame, so the dump may be of any length.</summary>
internal sealed class LammpsDump(TextReader text, string path)
{
    private const string Item = "ITEM:";
    private const string Cure = "give a text dump of the style atom or custom, as LAMMPS wrote it.";

    private int line;

    /// <summary>LAMMPS names the units only above the first frame.</summary>
    private string? unitStyle;

    /// <summary>Tells whether text starts as a dump does.</summary>
    public static bool Starts(ReadOnlySpan<char> text) => text.TrimStart().StartsWith(Item, StringComparison.OrdinalIgnoreCase);

    /// <summary>Tells whether a file on disk is a dump, plain or in gzip. A pipe has no length, and is not opened.</summary>
    public static bool IsOnDisk(string path)
    {
        try
        {
            if (!File.Exists(path) || new FileInfo(path).Length == 0)
            {
                return false;
            }

            using StreamReader? text = Open(path);
            Span<char> start = stackalloc char[Item.Length];
            return text is not null && Starts(start[..text.ReadBlock(start)]);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            // Whoever reads the file next reports the cause.
            return false;
        }
    }

    /// <summary>Reads a frame of a file for which <see cref="IsOnDisk"/> holds.</summary>
    public static Frame Load(string path, FrameChoice choice)
    {
        try
        {
            using StreamReader text = Open(path)!;
            return new LammpsDump(text, path).Find(choice);
        }
        catch (InvalidDataException error)
        {
            throw new Place(path).Error("the compressed file is damaged; copy it or write it again.", error);
        }
    }

    /// <exception cref="InvalidInputException">The dump is malformed, or has no such frame.</exception>
    public Frame Find(FrameChoice choice)
    {
        Frame? last = null;
        long firstTimestep = 0;
        while (ReadFrame(number: (last?.Number ?? 0) + 1) is Frame frame)
        {
            if (frame.Number == choice.Number || frame.Timestep == choice.Timestep)
            {
                return frame;
            }

            firstTimestep = last is null ? frame.Timestep : firstTimestep;
            last = frame;
        }

        if (last is null || choice == default)
        {
            return last ?? throw new Place(path).Error($"the dump holds no frame; {Cure}");
        }

        string wanted = choice.Number is int number ? $"frame {number}" : $"timestep {choice.Timestep}";
        string present = $"the frames 1 to {last.Number}, at timesteps {firstTimestep} to {last.Timestep}";
        throw new Place(path).Error($"there is no {wanted}; choose one of {present}.");
    }

    /// <summary>Returns null for a link to a pipe.</summary>
    private static StreamReader? Open(string path)
    {
        FileStream file = File.OpenRead(path);
        if (!file.CanSeek)
        {
            file.Dispose();
            return null;
        }

        bool isGzip = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        return new(isGzip ? new GZipStream(file, CompressionMode.Decompress) : file);
    }

    private static TextRow Split(int line, string text) =>
        new(line, text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));

    /// <summary>Returns null at the end of the file.</summary>
    private Frame? ReadFrame(int number)
    {
        long? timestep = null, atoms = null;
        LammpsBox? box = null;
        for (string? item = NextLine(); item is not null; item = Line(number))
        {
            TextRow heading = Split(line, item);
            switch (Array.ConvertAll(heading.Cells, word => word.ToLowerInvariant()))
            {
                case ["item:", "units"]:
                    unitStyle = Line(number).Trim();
                    break;
                case ["item:", "time"]:
                    Line(number);
                    break;
                case ["item:", "timestep", ..]:
                    timestep = WholeNumber(Line(number));
                    break;
                case ["item:", "number", "of", "atoms"]:
                    atoms = WholeNumber(Line(number));
                    ReadingLimits.RequireRoomFor(atoms.Value, new(path, line));
                    break;
                case ["item:", "box", "bounds", .. string[] words]:
                    box = LammpsBox.Read(words, [Row(number), Row(number), Row(number)], path);
                    break;
                case ["item:", "atoms", ..] when timestep is not null && atoms is not null && box is not null:
                    TextRow header = heading with { Cells = heading.Cells[2..] };
                    return new(number, timestep.Value, unitStyle, box, ReadAtoms(header, (int)atoms, number));
                case ["item:", "atoms", ..]:
                    throw Error($"the frame lacks its TIMESTEP, NUMBER OF ATOMS or BOX BOUNDS; {Cure}");
                default:
                    throw Error($"{Wording.Quote(item.Trim())} stands where a frame should go on with an ITEM; {Cure}");
            }
        }

        return null;
    }

    /// <summary>The lines are split only for the frame that is chosen.</summary>
    private Lazy<TextRows> ReadAtoms(TextRow header, int count, int frame)
    {
        List<(int Line, string Text)> atoms = [];
        while (atoms.Count < count)
        {
            string atom = Line(frame);
            if (Starts(atom))
            {
                throw Error($"the frame has {atoms.Count} atoms, and states {count}; {Cure}");
            }

            atoms.Add((line, atom));
        }

        TextRow Checked(TextRow row) => row.Cells.Length == header.Cells.Length ? row : throw new Place(path, row.Line).Error(
            $"the frame has {header.Cells.Length} columns, and this line has {row.Cells.Length}; {Cure}");
        return new(() => new(header, [.. atoms.Select(atom => Checked(Split(atom.Line, atom.Text)))]));
    }

    private long WholeNumber(string written) =>
        long.TryParse(written.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out long number)
            ? number
            : throw Error($"{Wording.Quote(written.Trim())} is not a whole number; {Cure}");

    private TextRow Row(int frame)
    {
        string written = Line(frame);
        return Split(line, written);
    }

    private string Line(int frame) => NextLine() ?? throw Error(
        $"the file ends within frame {frame}; {(frame > 1 ? $"choose a frame up to {frame - 1}" : "write the dump again")}.");

    /// <summary>Returns the next line that is not empty, or null at the end.</summary>
    private string? NextLine()
    {
        while (text.ReadLine() is string next)
        {
            line++;
            if (!string.IsNullOrWhiteSpace(next))
            {
                return next;
            }
        }

        return null;
    }

    private InvalidInputException Error(string message) => new Place(path, line).Error(message);

    /// <summary>Says which frame is wanted; the last, if neither is given.</summary>
    /// <param name="Number">Its number, from 1.</param>
    /// <param name="Timestep">Its timestep.</param>
    public readonly record struct FrameChoice(int? Number = null, long? Timestep = null);

    /// <summary>One snapshot of the simulation.</summary>
    /// <param name="Number">Its number, from 1.</param>
    /// <param name="Timestep">Its timestep.</param>
    /// <param name="UnitStyle">The style of units, if the dump names it.</param>
    /// <param name="Box">The simulation box.</param>
    /// <param name="Atoms">A row for each atom, in the order of the file.</param>
    public sealed record Frame(int Number, long Timestep, string? UnitStyle, LammpsBox Box, Lazy<TextRows> Atoms);
}
