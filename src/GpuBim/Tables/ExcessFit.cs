using System.Runtime.Intrinsics;
using GpuBim.Numerics;

namespace GpuBim.Tables;

/// <summary>
/// Fits the series to samples by least squares. It grows one term at a time, next to whichever term gained most, so the
/// degrees in the gap and in the tilt follow the shapes (the dimension-adaptive rule of Gerstner and Griebel).
/// </summary>
internal sealed class ExcessFit
{
    /// <summary>
    /// The most coefficients per sample: few enough of its nine equations that the fit is stable between the samples.
    /// </summary>
    private const double MaxPerSample = 4;

    /// <summary>The fit stops once its root-mean-square residual is this fraction of the tolerance.</summary>
    private const double Enough = 0.005;

    private readonly Site[] sites;
    private readonly GrowingLeastSquares system;

    /// <summary>What each term gained, by its degree in the tilt and then its place among the functions of the gap.</summary>
    private readonly List<List<double>> gains = [];

    private readonly List<(int Row, int Place, int Lane)> columns = [];

    private ExcessFit(GapCoordinates coordinates, IEnumerable<Sample> samples)
    {
        sites = [.. samples.Select(sample => new Site(coordinates, sample))];
        double[] target = Column((site, rows) => site.Equations.Target(rows));
        Dense.AddScaled(target, -1, Column((site, rows) => site.Equations.Apply(new(default, default, site.Lubrication), rows)));
        system = new(target);
    }

    public static ExcessSeries Fit(
        GapCoordinates coordinates, IReadOnlyList<Sample> samples, double tolerance, CancellationToken cancellation)
    {
        var fit = new ExcessFit(coordinates, samples);

        // Two spheres have no tilt, and so a third fewer equations.
        int maxRows = coordinates.Kappa == 1 ? 1 : ExcessBasis.MaxFunctions;
        double perSample = coordinates.Kappa == 1 ? MaxPerSample / 2 : MaxPerSample;
        double enough = Enough * tolerance * Math.Sqrt(SampleEquations.Count * samples.Count);
        do
        {
            cancellation.ThrowIfCancellationRequested();
            int row = Enumerable.Range(0, Math.Min(fit.gains.Count + 1, maxRows)).MaxBy(fit.Promise);
            if (fit.Promise(row) < 0)
            {
                break;
            }

            fit.Extend(row);
        }
        while (fit.system.Columns < perSample * samples.Count && fit.system.ResidualNorm > enough);

        return new(coordinates, fit.Coefficients());
    }

    /// <summary>
    /// What the next term of a row may gain, judged by its neighbours; negative if the row above is not yet longer.
    /// </summary>
    private double Promise(int row)
    {
        List<double> own = row < gains.Count ? gains[row] : [];
        if (row == 0)
        {
            return ExcessBasis.Logarithms + own.Count == ExcessBasis.MaxFunctions ? -1 : own.TakeLast(2).DefaultIfEmpty().Max();
        }

        return gains[row - 1].Count > own.Count ? Math.Max(own.LastOrDefault(), gains[row - 1][own.Count]) : -1;
    }

    /// <summary>Adds the next polynomial of a row for each entry of e; the first brings the logarithms of m with it.</summary>
    private void Extend(int row)
    {
        int first = columns.Count;
        if (row == gains.Count)
        {
            gains.Add([]);
            columns.AddRange(Enumerable.Range(0, ExcessBasis.Logarithms).Select(place => (row, place, ExcessBasis.LaneOfM)));
        }

        columns.AddRange(Enumerable.Range(0, 3).Select(lane => (row, ExcessBasis.Logarithms + gains[row].Count, lane)));
        double[][] added =
            [.. columns.Skip(first).Select(term => Column((site, rows) => site.Equations.Apply(site.Term(term), rows)))];
        gains[row].Add(system.Add(added));
    }

    private double[] Column(Action<Site, Span<double>> write)
    {
        var column = new double[SampleEquations.Count * sites.Length];
        for (int k = 0; k < sites.Length; k++)
        {
            write(sites[k], column.AsSpan(SampleEquations.Count * k));
        }

        return column;
    }

    private Vector256<double>[][] Coefficients()
    {
        Vector256<double>[][] rows = [.. gains.Select(row => new Vector256<double>[ExcessBasis.Logarithms + row.Count])];
        foreach (((int row, int place, int lane), double value) in columns.Zip(system.Solve()))
        {
            rows[row][place] = rows[row][place].WithElement(lane, value);
        }

        return rows;
    }

    /// <summary>A sample's equations, and the basis at its point.</summary>
    private sealed class Site
    {
        private readonly GapPoint point;
        private readonly SecondReflection reflection;
        private readonly double[] ofGap = new double[ExcessBasis.MaxFunctions];
        private readonly double[] gapSlopes = new double[ExcessBasis.MaxFunctions];
        private readonly double[] ofTilt = new double[ExcessBasis.MaxFunctions];
        private readonly double[] tiltSlopes = new double[ExcessBasis.MaxFunctions];

        public Site(GapCoordinates coordinates, Sample sample)
        {
            point = sample.Point;
            reflection = sample.Reflection;
            Equations = new(sample);
            Lubrication = ExcessBasis.OfGap(coordinates, point, ofGap, gapSlopes);
            ExcessBasis.OfTilt(point, ofTilt, tiltSlopes);
        }

        public SampleEquations Equations { get; }

        public Graded Lubrication { get; }

        /// <summary>The excess that has one coefficient of 1.</summary>
        public CapacitanceExcess Term((int Row, int Place, int Lane) term)
        {
            int j = term.Row;
            int i = term.Place;
            Vector256<double> unit = Vector256<double>.Zero.WithElement(term.Lane, 1);
            return CapacitanceExcess.Of(
                ofGap[i] * ofTilt[j] * unit, gapSlopes[i] * ofTilt[j] * unit, ofGap[i] * tiltSlopes[j] * unit, point, reflection);
        }
    }
}
