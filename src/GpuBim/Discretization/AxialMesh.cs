using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>A range of a meridian's parameter. At the pole the density tapers; see <see cref="Patch.Taper"/>.</summary>
internal sealed record Panel(Meridian Meridian, Interval Range, bool InNarrowGap)
{
    public double Taper => Range.Start == 0 ? 1 : 0;
}

/// <summary>
/// The panels of coaxial spheroids, body by body. Across a narrow gap they end at the same radii, so that nodes face each other.
/// </summary>
internal sealed class AxialMesh
{
    /// <summary>The tail that a panel allows in the models of the charge; see <see cref="TailGrid"/>.</summary>
    private const double Tail = 1e-6;

    /// <summary>The poles in their order along the axis, and the distance from each to the next: a diameter, or a gap.</summary>
    private readonly Meridian[] poles;
    private readonly double[] steps;

    /// <summary>Lays the panels, each cut into so many equal parts.</summary>
    public AxialMesh(Scene scene, Axis axis, int parts)
    {
        (Scene, Axis) = (scene, axis);
        poles =
        [
            .. Enumerable.Range(0, scene.Bodies.Count)
                .OrderBy(body => (scene.Bodies[body].Center - scene.Bodies[0].Center).Dot(axis.Along))
                .SelectMany((body, rank) => new[] { Pole(body, -1, 2 * rank), Pole(body, 1, 2 * rank + 1) }),
        ];
        steps = [.. poles.Zip(poles.Skip(1), (a, b) => a.Body == b.Body ? 2 * a.A : scene.GapBetween(a.Body, b.Body).Width)];
        Panels =
        [
            .. from meridian in poles.OrderBy(pole => pole.Body)
               from range in Ranges(meridian)
               from k in Enumerable.Range(0, parts)
               let narrow = Facing(meridian) is Meridian facing
                   && meridian.At(range.Middle).R < Contact.NarrowShare * Reach(meridian, facing)
               select new Panel(meridian, new(range.At(2.0 * k / parts - 1), range.At(2.0 * (k + 1) / parts - 1)), narrow),
        ];
    }

    public Scene Scene { get; }

    public Axis Axis { get; }

    public IReadOnlyList<Panel> Panels { get; }

    /// <summary>
    /// The depth below one pole of a point that lies at some depth below another. Across a gap, nothing cancels.
    /// </summary>
    public double DepthBelow(Meridian pole, Meridian other, double depthBelowOther)
    {
        double distance = Dense.Sum(steps.AsSpan(Math.Min(pole.Place, other.Place), Math.Abs(pole.Place - other.Place)));
        return pole.Sign * (other.Sign * depthBelowOther - Math.Sign(other.Place - pole.Place) * distance);
    }

    /// <summary>The radius up to which the two sides of a gap have panels in common.</summary>
    private static double Reach(Meridian meridian, Meridian facing) => 0.6 * Math.Min(meridian.B, facing.B);

    private Meridian? Facing(Meridian meridian) => poles.ElementAtOrDefault(meridian.Place + meridian.Sign);

    private Meridian Pole(int body, int sign, int place)
    {
        PlacedEllipsoid surface = Scene.Bodies[body].Surface;
        return new(body, surface.Transpose(Axis.Along).Length, surface.Transpose(Axis.Across).Length, sign, place);
    }

    /// <summary>
    /// Radii that double from the width of the pile of charge, while the two sides are near their poles; then halves as needed.
    /// </summary>
    private IEnumerable<Interval> Ranges(Meridian meridian)
    {
        List<double> ends = [0];
        if (Facing(meridian) is Meridian facing)
        {
            double curvature = meridian.A / (meridian.B * meridian.B) + facing.A / (facing.B * facing.B);
            double pile = Math.Sqrt(2 * steps[Math.Min(meridian.Place, facing.Place)] / curvature);
            for (double r = 0.7 * pile; r < Reach(meridian, facing); r *= 2)
            {
                ends.Add(meridian.AtRadius(r));
            }
        }

        ends.Add(1);
        return ends.Zip(ends.Skip(1), (start, end) => new Interval(start, end)).SelectMany(range => Refine(meridian, range));
    }

    private IEnumerable<Interval> Refine(Meridian meridian, Interval range) =>
        Models(meridian).Any(model => TailGrid.Tail(x => model(range.At(x))) > Tail)
            ? Refine(meridian, range with { End = range.Middle }).Concat(Refine(meridian, range with { Start = range.Middle }))
            : [range];

    /// <summary>
    /// The inverse square of the speed, which peaks at a tip or a rim, and those of <see cref="Mesh"/> for each other body.
    /// </summary>
    private IEnumerable<Func<double, double>> Models(Meridian meridian)
    {
        yield return s => 1 / (Math.Pow(meridian.B * (1 - s * s), 2) + Math.Pow(2 * meridian.A * s, 2));
        bool Faces(Meridian pole) => pole.Body != meridian.Body && pole.Sign == Math.Sign(meridian.Place - pole.Place);
        foreach (Meridian other in poles.Where(Faces))
        {
            yield return s =>
            {
                (double r, double depth) = meridian.At(s);
                double z = DepthBelow(other, meridian, depth) / other.A;
                return 1 / (r * r / (other.B * other.B) + z * (z - 2));
            };
            yield return s =>
            {
                (double r, double depth) = meridian.At(s);
                Vector3D point = r * Axis.Across + (other.A - DepthBelow(other, meridian, depth)) * Axis.Along;
                return Scene.Bodies[other.Body].Surface.Exterior(point).Field.Length;
            };
        }
    }
}
