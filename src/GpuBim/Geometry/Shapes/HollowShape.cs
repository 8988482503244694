using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim;

/// <summary>The surface of a solid, as a closed shell without thickness. Other bodies may lie inside it.</summary>
public sealed class HollowShape : Shape
{
    /// <summary>Creates the shell that has the surface of a solid.</summary>
    /// <exception cref="InvalidInputException">The shape is a sheet or a shell already.</exception>
    public HollowShape(Shape solid)
    {
        ArgumentNullException.ThrowIfNull(solid);
        Solid = solid.IsThin
            ? throw new InvalidInputException("a sheet has no inside, so it cannot be hollow; give a solid shape.")
            : solid;
    }

    /// <summary>The solid whose surface it has.</summary>
    public Shape Solid { get; }

    /// <inheritdoc/>
    public override double OuterRadius => Solid.OuterRadius;

    internal override Shape Filled => Solid;

    internal override object Congruence => (nameof(HollowShape), Solid.Congruence);

    internal override bool HasEdges => Solid.HasEdges;

    internal override double DefaultTolerance => Solid.DefaultTolerance;

    internal override double Blur => Solid.Blur;

    internal override double WidestSlit => Solid.WidestSlit;

    internal override bool IsThin => true;

    internal override bool MayEnclose => true;

    internal override bool HasCentredCharge => Solid.HasCentredCharge;

    internal override double InnerRadius => Solid.InnerRadius;

    internal override int PartCount => Solid.PartCount;

    internal override IReadOnlyList<Arc>? Meridian => Solid.Meridian;

    internal override IReadOnlyList<Vector3D> Seeds => Solid.Seeds;

    internal override Vector3D WithoutSpin(Vector3D torque) => Solid.WithoutSpin(torque);

    /// <summary>The locator of a union is right only outside it, so its faces are searched instead.</summary>
    private protected override Locator OneSidedLocator() => Solid is UnionShape ? new FaceLocator(Triangulation) : Solid.Locator;

    private protected override IEnumerable<Face> Cover() => Solid.Faces;
}
