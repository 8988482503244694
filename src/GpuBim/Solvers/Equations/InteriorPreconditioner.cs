using GpuBim.Devices;
using GpuBim.Discretization.Interior;
using GpuBim.Numerics;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// Completes the preconditioner of the patches with that of the bodies that have interior charges, which solves exactly for each
/// of them alone. Their rows are modes over the root of the body's size, so the charges are L⁻ᵀ times the rows times that root.
/// </summary>
internal sealed class InteriorPreconditioner(MixedMesh mesh, LinearMap ofPatches, Job job)
{
    /// <summary>The charges for each column of rows.</summary>
    public double[][] Apply(IReadOnlyList<double[]> rows)
    {
        double[][] charges = ofPatches(rows);
        job.Device.Workers.For(mesh.BodiesWithCharges.Length, k => SolveAlone(mesh.BodiesWithCharges[k]), job.Cancellation);
        return charges;

        void SolveAlone(int body)
        {
            Range nodes = mesh.NodesOf(body);
            foreach ((double[] modes, double[] column) in rows.Zip(charges))
            {
                Span<double> own = column.AsSpan(nodes);
                modes.AsSpan(nodes).CopyTo(own);
                Dense.Scale(own, Math.Sqrt(mesh.Scene.Bodies[body].Shape.OuterRadius));
                mesh.InteriorOf(body)!.Factor.SolveTransposed(own);
            }
        }
    }
}
