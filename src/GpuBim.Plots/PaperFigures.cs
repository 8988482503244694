using GpuBim.Campaigns;
using GpuBim.Devices;
using GpuBim.Plots.Drawing;
using GpuBim.Plots.Paper;

namespace GpuBim.Plots;

/// <summary>How far the figures have got.</summary>
/// <param name="Campaign">The name of the campaign that is running.</param>
/// <param name="Sweep">Its progress.</param>
internal readonly record struct FigureProgress(string Campaign, SweepProgress Sweep);

/// <summary>What <see cref="PaperFigures"/> made.</summary>
/// <param name="Files">The paths of the pictures and tables.</param>
/// <param name="Failures">The points that failed or missed their tolerance, and so leave gaps in the pictures.</param>
internal sealed record FigureReport(IReadOnlyList<string> Files, IReadOnlyList<CampaignRow> Failures);

/// <summary>The results of Joshi and Roy, recomputed for κ = 1, 4 and 0.25 at equal area.</summary>
internal static class PaperFigures
{
    /// <summary>Computes the figures and writes each as PNG, SVG and CSV. The same call resumes after any interruption.</summary>
    /// <param name="folder">Where they go. The points are kept in its subfolder data.</param>
    /// <param name="quick">Whether to use fewer points and a looser tolerance.</param>
    /// <param name="device">Where the solves run; by default <c>auto</c>.</param>
    /// <param name="precision">The arithmetic of the three-dimensional solves.</param>
    /// <param name="progress">Told whenever more points are on the disk, on the calling thread.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The folder is a file, or its subfolder data holds something else.</exception>
    /// <exception cref="DeviceException">The device failed.</exception>
    /// <exception cref="IOException">A file cannot be written, or the graphics library does not load.</exception>
    public static FigureReport Draw(
        string folder,
        bool quick = false,
        Device? device = null,
        Precision precision = Precision.Auto,
        IProgress<FigureProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InvalidInputException($"the figures need a folder, and '{folder}' is not one; name a folder, new or old.");
        }

        using var lease = new DeviceLease(device);
        Sampling sampling = quick ? Sampling.Quick : Sampling.Full;
        return Draw(folder, new Study(folder, sampling, lease.Device, progress, cancellation) { Precision = precision });
    }

    internal static FigureReport Draw(string folder, Study study)
    {
        Lettering.Require();
        var output = new Output(folder);
        foreach (Figure figure in All(study))
        {
            output.Picture(figure.Name, figure.Sheet);
            foreach ((string suffix, Table table) in figure.Tables)
            {
                output.Csv(figure.Name + suffix, table);
            }
        }

        return new(output.Paths, study.Failures);
    }

    /// <summary>
    /// Each is computed only when it is asked for, so that the cheap ones are on the disk before the maps begin.
    /// </summary>
    internal static IEnumerable<Figure> All(Study study)
    {
        yield return ContactFigure.Of();
        yield return PotentialFigure.Of(study);
        yield return AxialForceFigure.Of(study);
        yield return TorqueFigures.AgainstSeparation(study);
        yield return TorqueFigures.AgainstAngle(study);
        yield return MapFigures.Force(study);
        yield return MapFigures.Torque(study);
    }
}
