using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim;

/// <summary>The form of a conductor, centred on the origin, before it is turned and placed.</summary>
public abstract class Shape
{
    /// <summary>The tolerances at which a smooth shape, and one with edges, take about a second.</summary>
    internal const double SmoothTolerance = 1e-8, EdgeTolerance = 1e-3;

    private protected Shape()
    {
    }

    /// <summary>The greatest distance from the centre to the surface: for an ellipsoid, its longest semi-axis.</summary>
    public abstract double OuterRadius { get; }

    /// <summary>Whether it has edges or flat facets, at which the charge is singular and digits cost more.</summary>
    internal virtual bool HasEdges => false;

    /// <summary>The tolerance that it is solved to if none is given.</summary>
    internal virtual double DefaultTolerance => HasEdges ? EdgeTolerance : SmoothTolerance;

    /// <summary>Whether it is a sheet or a shell without thickness, both sides of which are outside it.</summary>
    internal virtual bool IsThin => false;

    /// <summary>Whether it may close around other bodies, and so shield them.</summary>
    internal virtual bool MayEnclose => false;

    /// <summary>The solid that has the surface of a hollow shape; any other shape is its own.</summary>
    internal virtual Shape Filled => this;

    /// <summary>The number of the parts whose charges are reported, or 0. Each face says which it belongs to.</summary>
    internal virtual int PartCount => 0;

    /// <summary>Whether a charge that is reported ends at a seam, with another part or with the ground.</summary>
    internal virtual bool HasSeams => PartCount > 1;

    /// <summary>
    /// About half its thickness: for an ellipsoid, its shortest semi-axis. A sheet gives half its width, and a shell the value of
    /// its solid.
    /// </summary>
    internal abstract double InnerRadius { get; }

    /// <summary>
    /// How far its faces may be from the surface that was given, and so how wide the cracks between them may be.
    /// </summary>
    internal virtual double Blur => 0;

    /// <summary>See <see cref="Geometry.Trimming.TrimmedFaces.WidestSlit"/>.</summary>
    internal virtual double WidestSlit => 0;

    /// <summary>A value that is equal for shapes which have the same surface, so that they can share a mesh.</summary>
    internal virtual object Congruence => this;

    /// <summary>Whether a symmetry puts the centre of its charge, when it is alone, at its own centre.</summary>
    internal virtual bool HasCentredCharge => true;

    /// <summary>The arcs that sweep its surface, if it is a body of revolution about z.</summary>
    internal virtual IReadOnlyList<Arc>? Meridian => null;

    /// <summary>Faces that cover its surface once.</summary>
    internal IReadOnlyList<Face> Faces => field ??= [.. Cover()];

    /// <summary>A point on each separate part of its surface.</summary>
    internal virtual IReadOnlyList<Vector3D> Seeds => [Faces[0].At(0, 0)];

    internal Triangulation Triangulation => field ??= new(Faces, OuterRadius);

    internal Creases Creases => field ??= new(Faces);

    internal Locator Locator => field ??= IsThin ? new TwoSidedLocator(OneSidedLocator()) : OneSidedLocator();

    /// <summary>Whether both sides of the faces of one part are outside it.</summary>
    internal virtual bool IsThinAt(int part) => IsThin;

    /// <summary>A torque along its own axes, less the components about axes of revolution, which no normal stress has.</summary>
    internal virtual Vector3D WithoutSpin(Vector3D torque) => Meridian is null ? torque : torque with { Z = 0 };

    /// <summary>The locator whose distances are negative behind the faces.</summary>
    private protected virtual Locator OneSidedLocator() =>
        Meridian is { } arcs ? new MeridianLocator([.. arcs]) : new FaceLocator(Triangulation, Blur);

    private protected virtual IEnumerable<Face> Cover() => Meridian!.SelectMany(arc => arc.Revolve());
}
