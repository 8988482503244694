using GpuBim.Files;
using static System.FormattableString;

namespace GpuBim.Tables;

/// <summary>
/// Builds a <see cref="PairTable"/> in rounds. Each fits the solves so far and checks the fit against new ones, which join the
/// next fit if the check fails.
/// </summary>
public static class TableBuilder
{
    private const double DefaultTolerance = 1e-5;

    private const int FirstFitted = 24, MinUnfitted = 24, MaxFitted = 1200;

    /// <summary>Two spheres have one row of coefficients, and this many solves fill it.</summary>
    private const int MaxForSpheres = 150;

    /// <summary>The rounds in a row that may fail to lower either error by a fifth.</summary>
    private const int MaxSetbacks = 4;

    /// <summary>Builds a table to the tolerance, or as near to it as possible: see <see cref="PairTable.Converged"/>.</summary>
    /// <param name="kappa">The spheroid's aspect ratio, from 0.02 to 50.</param>
    /// <param name="gamma">The sphere's radius over the spheroid's semi-axis a, from 0.01 to 100.</param>
    /// <param name="options">The table's tolerance, and where the solves run; by default 1e-5 and <c>auto</c>.</param>
    /// <param name="progress">Told of each solve and each check, on the calling thread.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">A value is out of range.</exception>
    /// <exception cref="DeviceException">A solve is too large for the device's memory, or the device failed.</exception>
    public static PairTable Build(
        double kappa,
        double gamma,
        SolverOptions? options = null,
        IProgress<TableProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        options = Defaulted(options);
        using var samples = new SampleSet(Coordinates(kappa, gamma), options, progress);
        return Refine(samples, options.Tolerance, cancellation);
    }

    /// <summary>
    /// Builds a table as <see cref="Build"/> does, and saves it. Until then each solve is kept in the folder <c>path.solves</c>,
    /// from which the same call resumes after any interruption.
    /// </summary>
    /// <exception cref="InvalidInputException">A value is out of range, or that folder holds anything else.</exception>
    /// <exception cref="IOException">The folder or the table cannot be written.</exception>
    public static PairTable BuildFile(
        string path,
        double kappa,
        double gamma,
        SolverOptions? options = null,
        IProgress<TableProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        GapCoordinates coordinates = Coordinates(kappa, gamma);
        options = Defaulted(options);
        if (string.IsNullOrWhiteSpace(Path.GetFileName(path)) || Directory.Exists(path))
        {
            throw new InvalidInputException($"{Wording.Quote(path)} is not the name of a file; give one such as rod.table.json.");
        }

        string job =
            Invariant($$"""{ "kappa": {{kappa:r}}, "gamma": {{gamma:r}}, """)
            + Invariant($"\"tol\": {options.Tolerance:r}, \"table\": {TableFile.Version} }}");
        RecordStore store = RecordStore.Claim(path + ".solves", "table", job);
        PairTable table;
        using (var samples = new SampleSet(coordinates, options, progress))
        {
            samples.Resume(store.Read(), store.Begin(("device", options.Device?.Info.Name ?? "auto")));
            table = Refine(samples, options.Tolerance, cancellation);
        }

        table.Save(path);
        Directory.Delete(store.Folder, recursive: true);
        return table;
    }

    private static GapCoordinates Coordinates(double kappa, double gamma) =>
        kappa is not (>= 0.02 and <= 50)
            ? throw InvalidInputException.Because($"kappa is {kappa}; a table takes one from 0.02 to 50.")
        : gamma is not (>= 0.01 and <= 100)
            ? throw InvalidInputException.Because($"gamma is {gamma}; a table takes one from 0.01 to 100.")
        : new(kappa, gamma);

    private static SolverOptions Defaulted(SolverOptions? options) => (options ?? new()).WithDefault(DefaultTolerance);

    private static PairTable Refine(SampleSet samples, double tolerance, CancellationToken cancellation)
    {
        PairTable? best = null;
        int setbacks = 0;
        int rim = samples.OnRim;
        int most = samples.Coordinates.Kappa == 1 ? MaxForSpheres : MaxFitted;
        for (int fitted = FirstFitted, unfitted; fitted <= most && setbacks < MaxSetbacks; fitted += unfitted)
        {
            unfitted = Math.Max(MinUnfitted, fitted / 4);
            samples.Solve(rim + fitted + unfitted, best?.Check.Error, cancellation);
            Sample[] fit = samples.Range(rim, fitted);
            Sample[] check = [.. samples.Range(0, rim), .. samples.Range(rim + fitted, unfitted)];
            ExcessSeries series = ExcessFit.Fit(samples.Coordinates, fit, tolerance, cancellation);
            var table = new PairTable(series, tolerance, SelfCheck.Measure(series, fit, check));
            ErrorEstimate error = table.Check.Error, least = best?.Check.Error ?? new(double.MaxValue, double.MaxValue);
            bool improved = error.PotentialMatrix < 0.8 * least.PotentialMatrix || error.Forces < 0.8 * least.Forces;
            setbacks = improved ? 0 : setbacks + 1;
            best = table.Check.Tolerance < (best?.Check.Tolerance ?? double.MaxValue) ? table : best;
            if (table.Converged)
            {
                break;
            }
        }

        return best
            ?? throw new InvalidInputException("no table could be fitted to these shapes; bring kappa and gamma nearer to 1.");
    }
}
