using GpuBim.Devices;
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

    private const int FirstFitted = 24, LeastUnfitted = 24, MostFitted = 1200;

    /// <summary>Two spheres have one row of coefficients, and this many solves fill it.</summary>
    private const int MostForSpheres = 150;

    /// <summary>The rounds in a row that may fail to lower either error by a fifth.</summary>
    private const int MostSetbacks = 4;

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
        CancellationToken cancellation = default) =>
        Refine(
            Coordinates(kappa, gamma), options ?? new() { Tolerance = DefaultTolerance }, [], _ => { }, progress, cancellation);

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
        (GapCoordinates coordinates, options) = (Coordinates(kappa, gamma), options ?? new() { Tolerance = DefaultTolerance });
        if (string.IsNullOrWhiteSpace(Path.GetFileName(path)) || Directory.Exists(path))
        {
            throw new InvalidInputException($"{Wording.Quote(path)} is not the name of a file; give one such as rod.table.json.");
        }

        string job =
            Invariant($$"""{ "kappa": {{kappa:r}}, "gamma": {{gamma:r}}, """)
            + Invariant($"\"tol\": {options.Tolerance:r}, \"table\": {TableFile.Version} }}");
        RecordStore store = RecordStore.Claim(path + ".solves", "table", job);
        PairTable table;
        using (Journal journal = store.Begin(("device", options.Device?.Info.Name ?? "auto")))
        {
            table = Refine(coordinates, options, store.Read(), records => journal.Append(records), progress, cancellation);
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

    private static PairTable Refine(
        GapCoordinates coordinates,
        SolverOptions options,
        IEnumerable<StoredRecord> kept,
        Action<List<StoredRecord>> keep,
        IProgress<TableProgress>? progress,
        CancellationToken cancellation)
    {
        using var lease = new DeviceLease(options.Device);
        (var plan, var crew) = (new SamplePlan(coordinates), new Crew(lease.Device));

        // The solves are ten times finer than the table, so that their errors neither show in it nor count against it.
        SolverOptions finer = options with { Tolerance = Math.Clamp(options.Tolerance / 10, 1e-14, 1e-4) };
        Dictionary<long, Sample> samples = [];
        Add(kept);

        (PairTable? best, int setbacks, int resumed, int rim) = (null, 0, samples.Count, plan.Rim.Count);
        int most = coordinates.Kappa == 1 ? MostForSpheres : MostFitted;
        for (int fitted = FirstFitted, unfitted; fitted <= most && setbacks < MostSetbacks; fitted += unfitted)
        {
            unfitted = Math.Max(LeastUnfitted, fitted / 4);
            Solve(rim + fitted + unfitted);

            Sample[] fit = Numbered(rim, fitted), check = [.. Numbered(0, rim), .. Numbered(rim + fitted, unfitted)];
            ExcessSeries series = ExcessFit.Fit(coordinates, fit, options.Tolerance, cancellation);
            var table = new PairTable(series, options.Tolerance, SelfCheck.Measure(series, fit, check));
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

        Sample[] Numbered(int first, int count) => [.. Enumerable.Range(first, count).Select(key => samples[key])];

        void Add(IEnumerable<StoredRecord> records)
        {
            foreach (StoredRecord record in records)
            {
                samples[record.Key] = new(coordinates, record.Values);
            }
        }

        void Solve(int planned)
        {
            void Report() => progress?.Report(new(samples.Count, Math.Max(planned, samples.Count), resumed, best?.Check.Error));
            StoredRecord SolveOne(int key, Device device, CancellationToken token)
            {
                (double gap, double tilt) = key < rim ? plan.Rim[key] : plan.Interior(key - rim);
                return new(key, Sample.Solve(coordinates, gap, tilt, finer with { Device = device }, token));
            }

            void Keep(List<StoredRecord> records)
            {
                keep(records);
                Add(records);
                Report();
            }

            Report();
            int[] missing = [.. Enumerable.Range(0, planned).Where(key => !samples.ContainsKey(key))];
            crew.Run(missing, missing.Length, SolveOne, Keep, cancellation);
        }
    }
}
