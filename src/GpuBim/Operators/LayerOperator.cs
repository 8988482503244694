using GpuBim.Devices;

namespace GpuBim.Operators;

/// <summary>A linear map of charges that takes several columns in one pass, with its far pairs in floats or in doubles.</summary>
internal delegate double[][] LayerMap(IReadOnlyList<double[]> charges, bool inFloats = false);

/// <summary>Which operator is wanted on a mesh.</summary>
/// <param name="Name">Operators of the same name on successive meshes keep the weights that they have in common.</param>
/// <param name="Form">Its kernel.</param>
/// <param name="IsTarget">Whether the nodes of a body are among its targets.</param>
/// <param name="Columns">The most densities that it is applied to at a time.</param>
/// <param name="Accuracy">The relative error that it may make in the field of each element.</param>
internal sealed record LayerRequest(string Name, LayerForm Form, Func<int, bool> IsTarget, int Columns, double Accuracy)
{
    /// <summary>
    /// The bodies that do not act on a body, numbered with their images in the ground plane. By default all act.
    /// </summary>
    public Func<int, int[]> Omitted { get; init; } = _ => [];
}

/// <summary>
/// The integral ∮ k(x, y) σ(y) dS at the nodes x of some bodies, for the kernel k of a <see cref="LayerForm"/>. It takes the
/// charge σ dS of every node, and includes the images of those charges. Its result is zero at nodes that are not its targets.
/// The nodes of clusters are numbered as in the mesh's <see cref="Discretization.Mesh.OnSurfaces"/>.
/// </summary>
internal abstract class LayerOperator
{
    /// <summary>The whole operator.</summary>
    public abstract LayerMap Whole { get; }

    /// <summary>
    /// The part that leaves out the action of each body on itself. A body's image in the ground plane is another body.
    /// </summary>
    public abstract LayerMap FromOthers { get; }

    /// <summary>The action of one body on itself. Its vectors hold only the nodes of that body.</summary>
    public abstract LayerMap Alone(int body);

    /// <summary>The operator among the nodes of each of some clusters, for a preconditioner. A node may come twice.</summary>
    public abstract ClusterRows Among(int[][] clusters, bool withGround, DeviceScope memory);
}
