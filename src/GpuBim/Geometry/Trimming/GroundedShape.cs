using GpuBim.Geometry.Distances;

namespace GpuBim.Geometry.Trimming;

/// <summary>
/// What is above the ground plane of a grounded body that rests on the plane or stands in it. Its image closes its surface.
/// </summary>
/// <param name="whole">The whole shape.</param>
/// <param name="up">The normal of the plane, along the shape's own axes.</param>
/// <param name="level">The height of the plane along that normal, from the shape's centre.</param>
internal sealed class GroundedShape(Shape whole, Vector3D up, double level) : Shape
{
    public override double OuterRadius => whole.OuterRadius;

    internal override double InnerRadius => whole.InnerRadius;

    internal override double Blur => whole.Blur;

    internal override double WidestSlit => Math.Max(whole.WidestSlit, Trimmed.WidestSlit);

    internal override bool HasEdges => whole.HasEdges;

    internal override bool IsThin => whole.IsThin;

    internal override bool MayEnclose => whole.MayEnclose;

    internal override bool HasSeams => true;

    internal override bool HasCentredCharge => false;

    internal override int PartCount => whole.PartCount;

    internal override IReadOnlyList<Vector3D> Seeds =>
        [Faces[0].At(0, 0), .. whole.Seeds.Where(seed => seed.Dot(up) > level)];

    /// <summary>
    /// The field of the image is logarithmic at the rim, where it gives a part of the force. So the rim is marked as a seam, and
    /// the nodes then crowd towards it.
    /// </summary>
    private Obstacle Ground => Obstacle.Below(up, level) with { TurnAtSeam = Turns.Seam };

    private TrimmedFaces Trimmed => field ??= new Trimmer(new(whole, default, Rotation.Identity), [Ground]).Exposed(whole.Faces);

    internal override bool IsThinAt(int part) => whole.IsThinAt(part);

    private protected override Locator OneSidedLocator() => new AbovePlane(whole.Locator, new(Triangulation), up, level);

    private protected override IEnumerable<Face> Cover() => Trimmed.Faces;

    /// <summary>Above the plane the whole shape tells inside from outside. Below it, everything is outside.</summary>
    private sealed class AbovePlane(Locator whole, FaceLocator faces, Vector3D up, double level) : Locator
    {
        public override NearestPoint Nearest(Vector3D point)
        {
            if (point.Dot(up) >= level)
            {
                return whole.Nearest(point);
            }

            NearestPoint nearest = faces.Nearest(point);
            return nearest with { Distance = Math.Abs(nearest.Distance) };
        }

        public override Vector3D Farthest(Vector3D direction) => faces.Farthest(direction);

        public override double Distance(Vector3D point) => faces.Distance(point);
    }
}
