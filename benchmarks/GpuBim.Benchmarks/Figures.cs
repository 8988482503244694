using GpuBim.Files;
using GpuBim.Plots.Drawing;

namespace GpuBim.Benchmarks;

/// <summary>Collects the points of the two plots, and draws those that have all their panels if there is a folder.</summary>
internal sealed class Figures(string? folder)
{
    public const string Ours = "GpuBim", OursAgain = "GpuBim, each further application";

    private readonly List<Series> errors = [], sizes = [];

    public void AddErrors(string panel, string solver, IEnumerable<Trial> trials) =>
        errors.Add(new(panel, solver, "seconds", "measured error", [.. trials.Select(trial => (trial.Seconds, trial.Error))]));

    public void AddSizes(string panel, string solver, string size, IEnumerable<(double Size, double Seconds)> points) =>
        sizes.Add(new(panel, solver, size, "seconds", [.. points]));

    public void Draw()
    {
        Draw("error-against-time.png", "Error in the capacitance against time", errors, panels: 4, "spheres and cube");
        Draw("cost-against-size.png", "Cost against size", sizes, panels: 2, "sums and bodies");
    }

    private void Draw(string file, string title, List<Series> all, int panels, string sections)
    {
        string[] shown = [.. all.Select(series => series.Solver).Distinct().OrderBy(solver => solver != Ours)];
        Pen PenOf(string solver) => Pen.Dots(Pen.Inks[Array.IndexOf(shown, solver)], 7) with { Width = 1.8f };
        Panel[] drawn =
        [
            .. all.GroupBy(series => (series.Panel, series.X, series.Y), (key, same) =>
                new Panel(key.Panel, new LogScale(key.X), new LogScale(key.Y))
                {
                    Curves = [.. same.Select(series => new Curve(series.Points, PenOf(series.Solver)))],
                }),
        ];
        if (folder is not null && drawn.Length == panels)
        {
            var sheet = new Sheet(title, Columns: 2, drawn, [.. shown.Select(solver => (solver, PenOf(solver)))]);
            byte[] png = (sheet with { Footer = "Times are CPU times on the processor, and elapsed times on a GPU." }).Png();
            Directory.CreateDirectory(folder);
            AtomicFile.Write(Path.Combine(folder, file), stream => stream.Write(png));
        }
        else if (folder is not null)
        {
            Console.Error.WriteLine($"{file} is not drawn, since it needs the sections {sections}.");
        }
    }

    private sealed record Series(string Panel, string Solver, string X, string Y, (double X, double Y)[] Points);
}
