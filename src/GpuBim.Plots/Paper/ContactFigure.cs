using GpuBim.Analytic;
using GpuBim.Plots.Drawing;
using ScottPlot;

namespace GpuBim.Plots.Paper;

/// <summary>Each spheroid touching its sphere at ψ = 45°, to scale, with the path of the sphere's centre.</summary>
internal static class ContactFigure
{
    /// <summary>The side of the axes in pixels. They are square, as are their ranges.</summary>
    private const int Side = 440;

    private static readonly Pen CentresPen = Pen.Solid(Pen.Black), PathPen = Pen.Dotted(Pen.Inks[7]);
    private static readonly Pen NormalPen = Pen.Dashed(Pen.Inks[2]), ContactPen = Pen.Dots(new Color(200, 0, 40), 9);

    public static Figure Of()
    {
        static SpheroidSpherePair Pair(double kappa) => new(kappa, SpheroidTheory.EqualAreaRadius(new(1, kappa)), 45);
        SpheroidSpherePair[] pairs = [Pair(Study.Prolate), Pair(Study.Oblate)];
        var sheet = new Sheet(
            "Contact of a spheroid and a sphere of equal area at ψ = 45°, to scale",
            Columns: 2,
            Array.ConvertAll(pairs, PanelOf),
            [
                ("line of centres, of length d", CentresPen), ("common normal", NormalPen),
                ("point of contact", ContactPen), ("sphere's centre at other ψ", PathPen),
            ])
        {
            PanelSize = (Side + (int)Panel.Margins.Horizontal, Side + (int)Panel.Margins.Vertical),
        };
        var table = new Table(
            ["kappa", "gamma", "psiDegrees", "contactDistance", "pointX", "pointZ", "normalX", "normalZ"],
            from pair in pairs
            from psi in Enumerable.Range(0, 91)
            let at = (pair with { PsiDegrees = psi }).Contact
            select new object[] { pair.Kappa, pair.Gamma, psi, at.Distance, at.Point.X, at.Point.Z, at.Normal.X, at.Normal.Z });
        return new("contact-geometry", sheet, ("", table));
    }

    private static Panel PanelOf(SpheroidSpherePair pair)
    {
        static (double X, double Z) Centre(SpheroidSpherePair at) => Flat(at.Contact.Distance * at.Direction);
        double b = 1 / pair.Kappa;
        double r = pair.Gamma;
        SpheroidSphereContact contact = pair.Contact;
        (double X, double Z) centre = Centre(pair);
        (double, double)[] spheroid = Arc((0, 0), b, 1, 360), sphere = Arc(centre, r, r, 360);
        (double X, double Z)[] path = [.. Enumerable.Range(0, 181).Select(step => Centre(pair with { PsiDegrees = step / 2.0 }))];

        double right = Math.Max(centre.X + r, b + r);
        double top = Math.Max(centre.Z + r, 1 + r);
        double half = 0.55 * Math.Max(right + b, top + 1), arc = 0.3 * Math.Min(half, 2 * contact.Distance);
        string title = $"{Captions.Shape(pair)}, γ = {Numerals.Of(r, 4)}, d = {Numerals.Of(contact.Distance, 4)}";
        return new(title, new LinearScale("x"), new LinearScale("z"))
        {
            XRange = ((right - b) / 2 - half, (right - b) / 2 + half),
            YRange = ((top - 1) / 2 - half, (top - 1) / 2 + half),
            Regions = [new([spheroid], Pen.Inks[0].WithAlpha(0.3)), new([sphere], Pen.Inks[4].WithAlpha(0.35))],
            Curves =
            [
                new(spheroid, Pen.Solid(Pen.Inks[0])),
                new(sphere, Pen.Solid(Pen.Inks[4])),
                new(path, PathPen),
                new([(0, 0), (0, top)], CentresPen with { Width = 0.8f }),
                new(Arc((0, 0), arc, arc, pair.PsiDegrees), CentresPen with { Width = 0.8f }),
                new([Flat(contact.Point), centre], NormalPen),
                new([(0, 0), centre], CentresPen with { Marker = MarkerShape.FilledCircle }),
                new([Flat(contact.Point)], ContactPen),
            ],
            Notes = [new("ψ", 0.27 * arc, 0.66 * arc), new("axis p ", 0, top, Alignment.UpperRight)],
        };
    }

    private static (double X, double Z) Flat(Vector3D point) => (point.X, point.Z);

    /// <summary>An ellipse from its top, clockwise through so many degrees.</summary>
    private static (double, double)[] Arc((double X, double Z) centre, double width, double height, double degrees) =>
    [
        .. Enumerable.Range(0, 181)
            .Select(step => double.SinCosPi(degrees / 180 * step / 180))
            .Select(at => (centre.X + width * at.SinPi, centre.Z + height * at.CosPi)),
    ];
}
