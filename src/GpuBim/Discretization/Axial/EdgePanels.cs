using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim.Discretization.Axial;

/// <summary>
/// The panels of any bodies of revolution. None is much longer than its distance from an edge or a seam of any body, and along
/// none does the distance to another body, or across a hole, vary much.
/// </summary>
internal sealed class EdgePanels(AxialMesh mesh, double tolerance)
{
    private const double MostVariation = 2.5;

    private static readonly double[] Samples = [-1, -0.5, 0, 0.5, 1];

    public IEnumerable<Panel> All()
    {
        Scene scene = mesh.Scene;
        double gap = scene.ClosePairs().Select(pair => scene.GapBetween(pair.First, pair.Second).Width)
            .Append(double.MaxValue).Min();

        // The last panel, of length h, costs h^(4/3) of the energy at an edge, and h³ where only the curvature jumps.
        double Shortest(Meridian seam) => Math.Min(gap, scene.Bodies[seam.Body].Shape.InnerRadius)
            * (seam.Arc.Turn > Turns.Seam ? 0.3 * Math.Pow(tolerance, 0.75) : 10 * Math.Cbrt(tolerance));
        (Meridian, double)[] seams = [.. mesh.Meridians.Where(line => line.Arc.Turn != 0).Select(seam => (seam, Shortest(seam)))];
        return mesh.Meridians.SelectMany(meridian => Refine(new(meridian, new(0, 1)), seams));
    }

    private static bool Varies(IEnumerable<double> distances) =>
        distances.ToArray() is var all && all.Max() > MostVariation * all.Min();

    private IEnumerable<Panel> Refine(Panel panel, (Meridian Start, double Shortest)[] seams)
    {
        double length = (panel.At(1) - panel.At(-1)).Length;
        bool IsBeside((Meridian Start, double Shortest) seam)
        {
            Vector3D point = mesh.Between(panel.Meridian, seam.Start);
            return length > seam.Shortest && (point - panel.Meridian.Arc.Offset(panel.Foot(point))).Length < 0.45 * length;
        }

        if (!(seams.Any(IsBeside) || AxialMesh.HasTip(panel) || IsNearAnother(panel)))
        {
            return [panel];
        }

        double cut = panel.Range.Start == 0 && panel.Meridian.Arc.Turn > Turns.Seam ? -1 / 3.0 : 0;
        return Refine(panel.Part(-1, cut), seams).Concat(Refine(panel.Part(cut, 1), seams));
    }

    private bool IsNearAnother(Panel panel)
    {
        (int own, Arc arc) = panel.Meridian;
        Vector3D[] points = Array.ConvertAll(Samples, x => arc.Start + panel.At(x));
        IEnumerable<double> DistancesTo(Conductor body) =>
            points.Select(point => body.Placed.Distance(mesh.Scene.Bodies[own].Center + mesh.Axis.ToScene(point)));
        return (!arc.StartsOnAxis && Varies(points.Select(point => point.X)))
            || mesh.Scene.Bodies.Where((_, body) => body != own).Any(body => Varies(DistancesTo(body)));
    }
}
