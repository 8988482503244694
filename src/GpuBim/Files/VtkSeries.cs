using System.Globalization;
using System.Xml.Linq;
using GpuBim.Files;

namespace GpuBim;

/// <summary>Writes the solutions of a simulation as a time series, which ParaView plays when it opens the .pvd file.</summary>
/// <example>
/// <code>
/// var series = new VtkSeries("rods.pvd");
/// series.Add(solution, time: 0.1);
/// </code>
/// </example>
public sealed class VtkSeries
{
    private readonly string path;
    private readonly List<(double Time, string File)> frames = [];

    /// <summary>Starts an empty series. Nothing is written until the first frame, which replaces an older series.</summary>
    /// <param name="path">It ends in .pvd. The frames of rods.pvd go into the folder rods-frames beside it.</param>
    /// <exception cref="InvalidInputException">The path has another ending.</exception>
    public VtkSeries(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        this.path = path.EndsWith(".pvd", StringComparison.OrdinalIgnoreCase)
            ? Path.GetFullPath(path)
            : throw new Place(path).Error("ParaView knows a series by its ending; use .pvd.");
    }

    /// <summary>
    /// Writes a frame as <see cref="VtkFile.Save"/> does, and then the list of all frames so far. The series can so be played
    /// while the simulation runs, or after it was interrupted.
    /// </summary>
    /// <param name="solution">The result of a method that finds the surface charge.</param>
    /// <param name="time">Its time, in any unit, which is later than that of the last frame.</param>
    /// <exception cref="InvalidInputException">The time is not later, or the solution has no surface charge.</exception>
    /// <exception cref="IOException">A file cannot be written. The series is then as it was.</exception>
    public void Add(Solution solution, double time)
    {
        ArgumentNullException.ThrowIfNull(solution);
        Require.Finite(time, "the time of the frame");
        if (frames is [.., (double last, _)] && time <= last)
        {
            throw InvalidInputException.Because($"the time of the frame is {time}; give one after that of the last, {last}.");
        }

        string home = Path.GetDirectoryName(path)!;
        string folder = $"{Path.GetFileNameWithoutExtension(path)}-frames";
        string file = $"{folder}/{frames.Count:D6}.vtp";
        AtomicFile.CreateFolder(Path.Combine(home, folder));
        VtkFile.Save(solution, Path.Combine(home, file));
        AtomicFile.WriteText(path, Collection([.. frames, (time, file)]));
        frames.Add((time, file));
    }

    private static string Collection((double Time, string File)[] frames)
    {
        IEnumerable<XElement> entries = frames.Select(frame => new XElement(
            "DataSet",
            new XAttribute("timestep", frame.Time.ToString("r", CultureInfo.InvariantCulture)),
            new XAttribute("part", 0),
            new XAttribute("file", frame.File)));
        var root = new XElement(
            "VTKFile",
            new XAttribute("type", "Collection"),
            new XAttribute("version", "1.0"),
            new XElement("Collection", entries));
        return $"<?xml version=\"1.0\"?>\n{root}\n";
    }
}
