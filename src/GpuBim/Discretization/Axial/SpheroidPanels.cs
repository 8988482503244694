using GpuBim.Discretization.Polar;
using GpuBim.Geometry;

namespace GpuBim.Discretization.Axial;

/// <summary>
/// The panels of spheroids, on arcs from a pole (s = 0) to the equator (s = 1), with s = tan(θ/2). Across a narrow gap they end
/// at the same radii, so that nodes face each other.
/// </summary>
internal static class SpheroidPanels
{
    public static IEnumerable<Panel> Of(AxialMesh mesh) =>
        mesh.Meridians.SelectMany(pole => First(mesh, pole)).SelectMany(panel => Refine(mesh, panel));

    /// <summary>The semi-axis along the axis, and the equatorial radius.</summary>
    private static (double A, double B) SemiAxes(Meridian pole) => (Math.Abs(pole.Arc.Start.Z), pole.Arc.A.X / 2);

    /// <summary>Radii that double from the width of the pile of charge, while the two sides are near their poles.</summary>
    private static IEnumerable<Panel> First(AxialMesh mesh, Meridian pole)
    {
        if (mesh.Facing(pole) is not Meridian facing)
        {
            return [new(pole, new(0, 1))];
        }

        ((double a, double b), (double otherA, double otherB)) = (SemiAxes(pole), SemiAxes(facing));
        double pile = Math.Sqrt(2 * mesh.Between(pole, facing).Length / (a / (b * b) + otherA / (otherB * otherB)));
        double reach = 0.6 * Math.Min(b, otherB);
        List<double> ends = [0];
        for (double r = 0.7 * pile; r < reach; r *= 2)
        {
            ends.Add(r / (b + Math.Sqrt((b - r) * (b + r))));
        }

        return ends.Zip(ends.Skip(1).Append(1), (start, end) =>
            new Panel(pole, new(start, end), pole.Arc.Offset((start + end) / 2).X < Contact.NarrowShare * reach));
    }

    private static IEnumerable<Panel> Refine(AxialMesh mesh, Panel panel) =>
        AxialMesh.HasTip(panel) || Models(mesh, panel.Meridian).Any(model => AxialMesh.IsRough(panel, model))
            ? Refine(mesh, panel.Part(-1, 0)).Concat(Refine(mesh, panel.Part(0, 1)))
            : [panel];

    /// <summary>The models of <see cref="PolarMesh"/> for each other body, measured from its nearer pole.</summary>
    private static IEnumerable<Func<double, double>> Models(AxialMesh mesh, Meridian pole)
    {
        bool Faces(Meridian other) => other.Body != pole.Body && mesh.Between(other, pole).Z * other.Arc.Start.Z > 0;
        foreach (Meridian other in mesh.Meridians.Where(Faces))
        {
            ((double a, double b), Vector3D apart) = (SemiAxes(other), mesh.Between(other, pole));
            yield return s =>
            {
                (double r, _, double z) = (apart + pole.Arc.Offset(s)).Over(new(b, 1, a));
                return 1 / (r * r + Math.Abs(z) * (Math.Abs(z) + 2));
            };
            yield return s => mesh.Scene.Bodies[other.Body].Surface
                .Exterior(mesh.Axis.ToScene(other.Arc.Start + apart + pole.Arc.Offset(s))).Field.Length;
        }
    }
}
