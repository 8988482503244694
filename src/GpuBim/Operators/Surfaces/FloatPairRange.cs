using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Interior;
using GpuBim.Discretization.Surfaces;

namespace GpuBim.Operators.Surfaces;

/// <summary>
/// Decides whether pairs of floats can stand in for doubles on a mesh, which depends on their range and their digits.
/// </summary>
internal static class FloatPairRange
{
    /// <summary>This is about 2⁻⁴⁴, four units of the rounding of one operation.</summary>
    private const double Rounding = 6e-14;

    /// <summary>
    /// The near kernels take the cube of a distance, which at a quadrature point may be 1e-4 of the spacing of the nodes. Between
    /// these lengths it stays within the range of floats, and so do the weak fields of distant bodies.
    /// </summary>
    private const double MinSpacing = 1e-8, MaxDistance = 1e4;

    /// <summary>Returns the job for the operators on a mesh, which may make some relative error.</summary>
    public static Job JobFor(SurfaceMesh mesh, double accuracy, Job job)
    {
        IEnumerable<int> elements = Enumerable.Range(0, mesh.Elements.Count);
        bool chooses = job.FloatPairs == FloatPairUse.Allowed && elements.All(element => Admits(mesh, element, accuracy));
        return chooses ? job with { FloatPairs = FloatPairUse.Chosen } : job;
    }

    /// <summary>The same for the sums that interior charges take part in, whose rounding counts against their depth.</summary>
    public static Job JobFor(MixedMesh mesh, double accuracy, Job job)
    {
        bool Admits(int body)
        {
            Conductor conductor = mesh.Scene.Bodies[body];
            double distance = (conductor.Center - mesh.Origin).Length + conductor.Shape.OuterRadius;
            double depth = mesh.InteriorOf(body)?.Depth.Least ?? conductor.Shape.InnerRadius;
            return depth >= MinSpacing && distance <= MaxDistance && Rounding * distance / depth <= accuracy;
        }

        bool chooses = job.FloatPairs == FloatPairUse.Allowed && Enumerable.Range(0, mesh.Bodies).All(Admits);
        return chooses ? job with { FloatPairs = FloatPairUse.Chosen } : job;
    }

    /// <summary>
    /// Rounding moves a node by a share of its distance from the origin. That counts against the spacing of the nodes, and is
    /// magnified where the two sides of a gap cancel.
    /// </summary>
    private static bool Admits(SurfaceMesh mesh, int element, double accuracy)
    {
        double spacing = double.PositiveInfinity;
        foreach (Node node in mesh.Nodes(mesh.NodesOn(element)))
        {
            spacing = Math.Min(spacing, Math.Min(node.SpacingU, node.SpacingV));
        }

        double distance = mesh.Positions[mesh.NodesOn(element)].Max(position => position.Length);
        double cancellation = Math.Max(1, mesh.Element(element).WidthOverGap);
        return spacing >= MinSpacing && distance <= MaxDistance && Rounding * distance / spacing * cancellation <= accuracy;
    }
}
