using System.Collections.Concurrent;
using GpuBim.Discretization.Interior;
using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>
/// The densities among which a solution is sought on a mesh. The full space has all the polynomials that the nodes can hold. The
/// reduced space lacks the highest degrees on each element, and the error estimate compares the solutions in the two. Both use
/// the same nodes, and so the same operator.
/// </summary>
internal sealed class TrialSpace(Mesh mesh, bool isReduced)
{
    private static readonly ConcurrentDictionary<(int Order, double Taper), LineMap> Projections = new();

    public Mesh Mesh => mesh;

    public bool IsReduced => isReduced;

    /// <summary>
    /// The number of degrees that the reduced space keeps along a parameter. It drops two, since symmetry may cancel every other
    /// one, except at the lowest orders, which only meshes of many small facets have.
    /// </summary>
    public static int ReducedOrder(int order) => order > 3 ? order - 2 : Math.Max(1, order - 1);

    /// <summary>Projects the charges of a body's nodes onto the space. The moments of the degrees that it has are kept.</summary>
    public void ProjectCharges(int body, Span<double> charges) => Project(body, charges, areCharges: true);

    /// <summary>Projects the values of a function at a body's nodes onto the polynomials of the space.</summary>
    public void ProjectValues(int body, Span<double> values) => Project(body, values, areCharges: false);

    /// <summary>The projection Σ Pₖ(xᵢ) Pₖ(xⱼ) wⱼ of values along a line, over the orthonormal Pₖ that are kept.</summary>
    private static LineMap Projection(int order, double taper) =>
        Projections.GetOrAdd((order, taper), static key =>
        {
            LineMap basis = LineMap.OrthogonalPolynomials(key.Order, key.Taper);
            double[] weights = GaussRule.Of(key.Order).Tapered(key.Taper);
            IEnumerable<int> degrees = Enumerable.Range(0, ReducedOrder(key.Order));
            return new(key.Order, key.Order, (i, j) => weights[j] * degrees.Sum(k => basis[k, i] * basis[k, j]));
        });

    private void Project(int body, Span<double> vector, bool areCharges)
    {
        if (!isReduced)
        {
            return;
        }

        if (mesh.InteriorOf(body) is InteriorBasis basis)
        {
            basis.Reduce(vector);
            return;
        }

        Range elements = mesh.ElementsOf(body);
        for (int index = elements.Start.Value; index < elements.End.Value; index++)
        {
            Element element = mesh.Elements[index];
            var map = new TensorMap(Projection(element.Orders.U, element.Taper), Projection(element.Orders.V, 0));
            Span<double> own = vector[..element.Orders.Count];
            (areCharges ? map.Transposed : map).Apply(own, own);
            vector = vector[own.Length..];
        }
    }
}
