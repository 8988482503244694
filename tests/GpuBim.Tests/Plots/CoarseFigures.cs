using System.Globalization;
using GpuBim.Plots;
using GpuBim.Plots.Paper;

namespace GpuBim.Tests.Plots;

/// <summary>Every figure, from the fewest points that still make one, in a folder that is deleted afterwards.</summary>
public sealed class CoarseFigures : IDisposable
{
    private static readonly Sampling Coarse =
        new("coarse", PerDecade: 1, AngleStep: 45, CurveTolerance: 1e-4, MapTolerance: 1e-3);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gpubim-test-");
    private readonly Device device = Device.Open("cpu");

    public CoarseFigures()
    {
        Study study = NewStudy();
        Report = PaperFigures.Draw(folder.FullName, study);
        Figures = PaperFigures.All(study).ToDictionary(figure => figure.Name);
    }

    internal FigureReport Report { get; }

    internal Dictionary<string, Figure> Figures { get; }

    public string PathOf(string file) => Path.Combine(folder.FullName, file);

    public void Dispose()
    {
        device.Dispose();
        folder.Delete(recursive: true);
    }

    internal Study NewStudy(IProgress<FigureProgress>? progress = null) => new(folder.FullName, Coarse, device, progress);

    /// <summary>The lines of a table, read without the library that wrote them.</summary>
    internal Line[] Csv(string name)
    {
        string[][] lines = Array.ConvertAll(File.ReadAllLines(PathOf(name + ".csv")), line => line.Split(','));
        return [.. lines.Skip(1).Select(cells => new Line(lines[0].Zip(cells).ToDictionary()))];
    }

    internal sealed class Line(Dictionary<string, string> cells)
    {
        public string Method => cells["method"];

        public SpheroidSpherePair Pair => new(this["kappa"], this["gamma"], this["psiDegrees"]);

        public double this[string column] => double.Parse(cells[column], CultureInfo.InvariantCulture);
    }
}
