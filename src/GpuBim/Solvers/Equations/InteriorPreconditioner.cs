using GpuBim.Devices;
using GpuBim.Discretization.Interior;
using GpuBim.Numerics;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// The preconditioner of the bodies that have interior charges. It solves exactly for each body alone, and adds the change that
/// each of its narrow gaps would make alone. The rows are modes over the root of the body's size, and the charges are L⁻ᵀ times
/// the modes.
/// </summary>
internal sealed class InteriorPreconditioner
{
    /// <summary>
    /// A pair is solved for if its gap is below this share of the smaller half-thickness. Wider gaps add few iterations, and
    /// there are many more of them.
    /// </summary>
    private const double NarrowGap = 0.1;

    private readonly MixedMesh mesh;
    private readonly Job job;
    private readonly PairCoupling[] pairs;

    public InteriorPreconditioner(MixedMesh mesh, Func<int, bool> fixesCharge, Job job)
    {
        this.mesh = mesh;
        this.job = job;
        Scene space = mesh.Scene.InFreeSpace;
        bool IsNarrow(int i, int j)
        {
            double limit = NarrowGap * Math.Min(space.Bodies[i].Shape.InnerRadius, space.Bodies[j].Shape.InnerRadius);
            return space.LeastGap(i, j) < limit && space.GapBetween(i, j).Width < limit;
        }

        bool IsInterior(int body) => body < mesh.Bodies && mesh.InteriorOf(body) is not null;
        bool IsCoupled(int i, int j) => IsInterior(i) && IsInterior(j) && IsNarrow(i, j);
        (int First, int Second)[] narrow = [.. space.ClosePairs().Where(pair => IsCoupled(pair.First, pair.Second))];
        PairCoupling Couple(int k) => new(mesh, narrow[k].First, narrow[k].Second, fixesCharge, job.Cancellation);
        pairs = job.Device.Workers.Map(narrow.Length, Couple, job.Cancellation);
    }

    /// <summary>Writes the charges of those bodies for each column of rows, and returns all the charges.</summary>
    public double[][] Complete(IReadOnlyList<double[]> rows, double[][] charges)
    {
        foreach ((double[] column, double[] result) in rows.Zip(charges))
        {
            Apply(column, result);
        }

        return charges;
    }

    private void Apply(double[] rows, double[] result)
    {
        int[] bodies = mesh.BodiesWithCharges;
        Workers workers = job.Device.Workers;
        Span<double> On(int body) => result.AsSpan(mesh.NodesOf(body));
        foreach (int body in bodies)
        {
            rows.AsSpan(mesh.NodesOf(body)).CopyTo(On(body));
            Dense.Scale(On(body), Math.Sqrt(mesh.Scene.Bodies[body].Shape.OuterRadius));
        }

        (double[], double[])[] changes =
            workers.Map(pairs.Length, k => pairs[k].Change(On(pairs[k].First), On(pairs[k].Second)), job.Cancellation);
        foreach ((PairCoupling pair, (double[] ofFirst, double[] ofSecond)) in pairs.Zip(changes))
        {
            Dense.AddScaled(On(pair.First), 1, ofFirst);
            Dense.AddScaled(On(pair.Second), 1, ofSecond);
        }

        workers.For(bodies.Length, k => mesh.InteriorOf(bodies[k])!.Factor.SolveTransposed(On(bodies[k])), job.Cancellation);
    }
}
