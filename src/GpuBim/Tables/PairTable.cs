using System.Diagnostics;
using GpuBim.Analytic;
using GpuBim.Files;

namespace GpuBim.Tables;

/// <summary>
/// Φ, force and torque of a spheroid and a sphere of one κ and γ, at any size, place and charges, from contact to infinity.
/// Force and torque are the exact derivatives of one smooth energy. A table never changes, so threads may share it.
/// </summary>
/// <remarks>
/// The capacitance matrix is C = P⁻¹ + E, where P is the potential matrix of the second reflection and the excess E is a series
/// that <see cref="TableBuilder"/> fits to solves.
/// </remarks>
public sealed class PairTable
{
    /// <summary>
    /// How far the proportions of the bodies may be from the table's: the rounding of scaling them, and no more.
    /// </summary>
    private const double ShapeSlack = 1e-12;

    internal PairTable(ExcessSeries series, double tolerance, TableCheck check)
    {
        Series = series;
        Tolerance = tolerance;
        Check = check;
    }

    /// <summary>The spheroid's aspect ratio κ = a/b.</summary>
    public double Kappa => Series.Coordinates.Kappa;

    /// <summary>The sphere's radius over the spheroid's semi-axis a.</summary>
    public double Gamma => Series.Coordinates.Gamma;

    /// <summary>The tolerance that it was built for.</summary>
    public double Tolerance { get; }

    /// <summary>What it measured of its own error.</summary>
    public TableCheck Check { get; }

    /// <summary>Whether that error meets the tolerance.</summary>
    public bool Converged => Check.Tolerance <= Tolerance;

    internal ExcessSeries Series { get; }

    /// <summary>Reads a table.</summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read, is damaged, is of a newer version or is no table.
    /// </exception>
    public static PairTable Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return TableFile.Read(path);
    }

    /// <summary>Writes the table, replacing any file of that name in one step.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        AtomicFile.WriteText(path, TableFile.Format(this));
    }

    /// <summary>
    /// The interaction of two placed bodies. It allocates nothing; check <see cref="TableInteraction.Overlap"/>.
    /// </summary>
    /// <param name="spheroid">A spheroid of any semi-axis a, with the table's κ.</param>
    /// <param name="sphere">A sphere of radius γa.</param>
    /// <exception cref="InvalidInputException">The bodies have other proportions.</exception>
    public TableInteraction Evaluate(in Particle spheroid, in Particle sphere)
    {
        double a = spheroid.A;
        bool fits = Math.Abs(Kappa * spheroid.B - a) < ShapeSlack * a && Math.Abs(sphere.A / Gamma - a) < ShapeSlack * a;
        if (!(fits && sphere.IsSphere))
        {
            throw OtherShapes(spheroid, sphere);
        }

        GapPoint point = Series.Coordinates.Locate(1 / a * (sphere.Center - spheroid.Center), spheroid.Axis);
        return point.Gap.Value > 0
            ? Series.Interaction(spheroid, sphere, point)
            : TableInteraction.Overlapping(a * point.Gap.Value);
    }

    /// <summary>The solution of <see cref="SpheroidSpherePair.At"/>, with its error estimate.</summary>
    /// <param name="psiDegrees">The angle ψ between the spheroid's axis and the line of centres.</param>
    /// <param name="separation">The distance from contact along that line, which keeps its digits however small it is.</param>
    /// <param name="spheroidCharge">Q₁.</param>
    /// <param name="sphereCharge">Q₂.</param>
    /// <param name="tolerance">What <see cref="Solution.Converged"/> is judged by; by default the table's own.</param>
    /// <exception cref="InvalidInputException">A value is out of range, or the separation is not positive.</exception>
    public Solution Solve(
        double psiDegrees, double separation, double spheroidCharge = 1, double sphereCharge = 1, double? tolerance = null)
    {
        long start = Stopwatch.GetTimestamp();
        double wanted = new SolverOptions { Tolerance = tolerance ?? Tolerance }.Tolerance;
        var pair = new SpheroidSpherePair(Kappa, Gamma, psiDegrees);
        Scene scene = pair.At(separation, spheroidCharge, sphereCharge);
        GapPoint point = Series.Coordinates.Locate(scene.Bodies[1].Center, Vector3D.UnitZ);
        if (SelfCheck.IsNarrow(Series.Coordinates, point))
        {
            // The scene's gap has a term in s², which for the least separations holds nothing but rounding.
            point = point.WithGap(
                separation > 1e-18 ? scene.GapBetween(0, 1).Width : separation * pair.Contact.Normal.Dot(pair.Direction));
        }

        Solution solution = Series.Solution(scene, point);
        double nearBalance = SelfCheck.Sensitivity(Series.Coordinates, point, solution, Check.ChargeShareError);
        string obstacle = Check.Error.Tolerance > wanted
            ? "the table is not that accurate"
            : "the charges are so near the ratio that contact would give them that the force needs a finer table at this gap";
        return solution.Judged(Check.Error with { Forces = Math.Max(Check.Error.Forces, nearBalance) }, wanted, obstacle) with
        {
            Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds,
        };
    }

    private InvalidInputException OtherShapes(in Particle spheroid, in Particle sphere)
    {
        spheroid.RequireShape();
        sphere.RequireShape();
        string found = sphere.IsSphere
            ? FormattableString.Invariant($"the bodies have kappa {spheroid.A / spheroid.B} and gamma {sphere.A / spheroid.A}")
            : "the second particle is not a sphere";
        const string Cure = "pass Spheroid(a, table.Kappa) and Sphere(table.Gamma * a)";
        return InvalidInputException.Because($"{found}, and the table is for kappa {Kappa} and gamma {Gamma}; {Cure}.");
    }
}
