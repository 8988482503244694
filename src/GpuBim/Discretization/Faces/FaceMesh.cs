using GpuBim.Devices;
using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim.Discretization.Faces;

/// <summary>
/// The patches of bodies of any shape. The first mesh follows what the geometry foretells: edges, bends, neighbours and
/// probes. The solution then shows where it needs more.
/// </summary>
internal sealed class FaceMesh : Mesh
{
    /// <summary>The factor by which the distance to a neighbour may vary along a patch.</summary>
    private const double MostVariation = 3.5;

    /// <summary>
    /// The most parts of a body that one round cuts for a neighbour's sake. An edge that runs along a gap would ask for ever
    /// more, most of which a tolerance does not need.
    /// </summary>
    private const int MostCuts = 150;

    private static readonly double[] Samples = [-1, -0.5, 0, 0.5, 1];

    private FaceMesh(Scene scene, IEnumerable<FacePatch> patches)
        : base(scene, Mirrors.None, patches, new(0, scene.Bodies[0].Center, default))
    {
    }

    /// <summary>The first mesh, for the points at which the field is wanted.</summary>
    public static FaceMesh Of(Scene scene, MeshRule rule, Vector3D[] probes, Job job)
    {
        var probed = new ProbedSides(probes);
        FacePatch[] Cover(int index)
        {
            Conductor body = scene.Bodies[index];
            bool IsCoarse(FacePart part, Parameter parameter) => part.EdgesOf(parameter) switch
            {
                (true, true) => true,
                (bool start, bool end) => part.Bend(parameter) > rule.MostBend
                    || ((start || end) && part.Length(parameter) > rule.EdgeReach(body.Shape)),
            };
            IEnumerable<FacePart> parts = body.Shape.Faces.Select(face => new FacePart(index, face, Rectangle.Whole, rule));
            PlacedShape[] others = [.. scene.Neighbours(index).Select(other => scene.Bodies[other].Placed)];
            parts = Refine([.. parts], part => (IsCoarse(part, Parameter.U), IsCoarse(part, Parameter.V)), int.MaxValue, job);
            parts = Refine([.. parts], part => Feels(part, body.Placed, others), MostCuts, job);
            bool IsProbed(FacePart part, Parameter parameter) => probed.AskToCut(part, parameter, body.Placed);
            parts = Refine([.. parts], part => (IsProbed(part, Parameter.U), IsProbed(part, Parameter.V)), int.MaxValue, job);
            return [.. parts.Select(part => new FacePatch(part, body))];
        }

        return new(scene, job.Device.Workers.Map(scene.Bodies.Count, Cover, job.Cancellation).SelectMany(patches => patches));
    }

    /// <summary>The mesh with each patch cut across the parameters that are marked for it.</summary>
    public FaceMesh Cut(IReadOnlyList<(bool U, bool V)> marks) => new(
        Scene,
        Patches.Cast<FacePatch>().Zip(marks).SelectMany(pair => pair.Second is (false, false)
            ? [pair.First]
            : pair.First.Part.Cut(pair.Second.U, pair.Second.V).Select(part => new FacePatch(part, Scene.Bodies[part.Body]))));

    /// <summary>Cuts parts round by round, in place in their order, until none is marked or too many are.</summary>
    private static IEnumerable<FacePart> Refine(FacePart[] parts, Func<FacePart, (bool U, bool V)> mark, int mostCuts, Job job)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        (bool U, bool V)[] marks = Array.ConvertAll(parts, part => mark(part));
        int cuts = marks.Count(both => both.U || both.V);
        if (cuts == 0 || cuts > mostCuts)
        {
            return parts;
        }

        HashSet<object> settled = new(parts.Where((_, k) => marks[k] is (false, false)), ReferenceEqualityComparer.Instance);
        return Refine(
            [.. parts.SelectMany((part, k) => part.Cut(marks[k].U, marks[k].V))],
            part => settled.Contains(part) ? default : mark(part),
            mostCuts,
            job);
    }

    /// <summary>
    /// Whether some neighbour asks for a cut across u, and across v: the distance to it, which the induced charge follows, varies
    /// too much, or an edge is too near it.
    /// </summary>
    private static (bool U, bool V) Feels(FacePart part, PlacedShape body, PlacedShape[] others)
    {
        (bool u, bool v, int side) = (false, false, Samples.Length);
        (Vector3D middle, double size) = (body.ToScene(part.At(0, 0)), part.Length(Parameter.U) + part.Length(Parameter.V));
        Vector3D[]? points = null;
        foreach (PlacedShape other in others.Where(other => other.Distance(middle) < size))
        {
            points ??= [.. Samples.SelectMany(_ => Samples, (a, b) => body.ToScene(part.At(a, b)))];
            double[] distances = Array.ConvertAll(points, point => other.Distance(point));
            bool Varies(int along, int across) => Enumerable.Range(0, side).Any(line =>
            {
                double[] onLine = [.. Enumerable.Range(0, side).Select(k => distances[line * across + k * along])];
                return onLine.Max() > MostVariation * onLine.Min();
            });
            bool Overreaches(Parameter parameter) => part.EdgesOf(parameter) is not (false, false)
                && part.Length(parameter) > part.Rule.EdgeReach(body.Shape, distances.Min());
            (u, v) = (u || Varies(side, 1) || Overreaches(Parameter.U), v || Varies(1, side) || Overreaches(Parameter.V));
        }

        return (u, v);
    }
}
