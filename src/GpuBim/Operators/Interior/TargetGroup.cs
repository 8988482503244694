using GpuBim.Discretization.Interior;
using GpuBim.Geometry.Distances;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators.Interior;

/// <summary>Some targets of a <see cref="PointSum"/> that lie close together.</summary>
/// <param name="Positions">Their positions, from the mesh's <see cref="MixedMesh.Origin"/>.</param>
/// <param name="Directions">The unit vector along which a field is taken at each.</param>
/// <param name="Places">Where the value at each goes in the result.</param>
internal sealed record TargetGroup(Vector3D[] Positions, Vector3D[] Directions, int[] Places)
{
    public const int NoBody = -1;

    /// <summary>Points in space are grouped by about this many, which is a choice.</summary>
    private const int PointsPerGroup = 64;

    /// <summary>
    /// The body or image whose interior charges the targets are, if they are. A body leaves out its own charges.
    /// </summary>
    public int Body { get; private init; } = NoBody;

    /// <summary>The ball around that body.</summary>
    public Ball? Ball { get; private init; }

    /// <summary>The factor with which the values count.</summary>
    public double Sign { get; private init; } = 1;

    /// <summary>The nodes of an element, with their normals.</summary>
    public static TargetGroup On(MixedMesh mesh, int element)
    {
        Range nodes = mesh.NodesOn(element);
        int body = mesh.Elements[element].Body;
        Vector3D[] normals = Array.ConvertAll(mesh.Nodes(nodes).ToArray(), node => node.Normal);
        var group = new TargetGroup(mesh.PositionsOn(element), normals, [.. Enumerable.Range(0, mesh.Count).Take(nodes)]);
        return BallAround(mesh, body) is Ball ball ? group with { Body = body, Ball = ball } : group;
    }

    /// <summary>Points of the scene off the bodies, in groups.</summary>
    public static TargetGroup[] InSpace(MixedMesh mesh, Vector3D[] points)
    {
        TargetGroup Of(int[] places) =>
            new(Array.ConvertAll(places, k => points[k] - mesh.Origin), new Vector3D[places.Length], places);
        return [.. Bisection.Groups(points, PointsPerGroup).Select(Of)];
    }

    /// <summary>The ball around a body that has interior charges; null for any other.</summary>
    public static Ball? BallAround(MixedMesh mesh, int body) => mesh.InteriorOf(body) is null
        ? null
        : new(mesh.Scene.Bodies[body].Center - mesh.Origin, mesh.Scene.Bodies[body].Shape.OuterRadius);

    /// <summary>Each target three times, once along each axis. The field at place k then has the places from 3k on.</summary>
    public TargetGroup AlongAxes() => this with
    {
        Positions = [.. Positions.SelectMany(position => Enumerable.Repeat(position, 3))],
        Directions = [.. Positions.SelectMany(_ => Rotation.Identity.Axes)],
        Places = [.. Places.SelectMany(place => Enumerable.Range(3 * place, 3))],
    };

    /// <summary>
    /// The image of the group in the ground plane. The field of a charge's image at a point is minus that of the charge at the
    /// point's image.
    /// </summary>
    public TargetGroup InGround(MixedMesh mesh)
    {
        double height = mesh.Scene.GroundPlane!.Value - mesh.Origin.Z;
        Vector3D Reflected(Vector3D point) => point with { Z = 2 * height - point.Z };
        return this with
        {
            Positions = Array.ConvertAll(Positions, Reflected),
            Directions = Array.ConvertAll(Directions, direction => direction with { Z = -direction.Z }),
            Body = Body == NoBody ? NoBody : Body + mesh.Bodies,
            Ball = Ball is Ball ball ? ball with { Center = Reflected(ball.Center) } : null,
            Sign = -Sign,
        };
    }
}
