using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim.Discretization.Faces;

/// <summary>
/// The cuts that probes ask for. Beside a side that turns by θ the field goes like r^(−θ/π). However blunt that edge is, rising
/// orders only creep towards it, and their change hides the error; so its patch must be about as small as the probe's distance.
/// </summary>
internal sealed class ProbedSides(Vector3D[] probes)
{
    /// <summary>A patch that reaches this many times as far from the side as the probe does resolves it.</summary>
    private const double Reach = 4;

    private readonly BoundsTree? tree = probes.Length == 0 ? null : BoundsTree.Over(Array.ConvertAll(probes, Bounds.Of));

    /// <summary>Whether a part must be cut across a parameter.</summary>
    public bool AskToCut(FacePart part, Parameter parameter, PlacedShape body)
    {
        if (tree is null)
        {
            return false;
        }

        double length = part.Length(parameter);
        bool IsUnresolved(Side side)
        {
            // At a seam the field is finite, and the graded patch misses only a little of its r ln r.
            double Error(double distance) => Math.Log(length / (Reach * distance))
                * (side.Turn == Turns.Seam ? 0.005 * length / body.Shape.InnerRadius : Math.Abs(side.Turn) / Math.PI);
            return tree.Within(body.ToScene(side.At(0)), (side.At(1) - side.At(-1)).Length + length / Reach)
                .Any(k => Error(side.Distance(body.ToOwn(probes[k]))) > part.Rule.ProbeError);
        }

        return part.Sides(parameter).Any(IsUnresolved);
    }
}
