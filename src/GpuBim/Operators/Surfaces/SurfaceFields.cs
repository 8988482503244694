using System.Runtime.CompilerServices;
using GpuBim.Devices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Lanes;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using GpuBim.Numerics;
using GpuBim.Operators.Near;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators.Surfaces;

/// <summary>
/// Evaluates the potential and the field of known charges on a mesh of patches, with their images. Since the charges are known,
/// the near elements are integrated directly and no weights are stored.
/// </summary>
internal sealed class SurfaceFields(SurfaceMesh mesh, double[][] charges, double accuracy, Job job)
{
    /// <summary>Points are taken so many at a time, which bounds the memory of their plans.</summary>
    private const int PointsPerPass = 1 << 15;

    private readonly Job quiet = job with { Progress = null };

    /// <summary>The values at points off the bodies.</summary>
    public FieldValues At(IReadOnlyList<Vector3D> points)
    {
        var values = FieldValues.Zero(charges.Length, points.Count);
        Vector3D origin = mesh.Scene.Bodies[0].Center;
        foreach (int[] pass in Enumerable.Range(0, points.Count).Chunk(PointsPerPass))
        {
            // Each point is moved to the side of the mirror planes that has the unknowns, and its field is moved back.
            int[] images = Array.ConvertAll(pass, k => mesh.Mirrors.ImageThatIsKept(points[k] - origin));
            Vector3D[] kept = [.. pass.Zip(images, (k, image) => mesh.Mirrors.Reflect(image, points[k] - origin))];
            FieldValues found = At(Targets.InSpace(mesh, origin, kept), withPotentials: true);
            for (int column = 0; column < charges.Length; column++)
            {
                for (int k = 0; k < pass.Length; k++)
                {
                    values.Potentials[column][pass[k]] = found.Potentials[column][k];
                    values.Fields[column][pass[k]] = mesh.Mirrors.Reflect(images[k], found.Fields[column][k]);
                }
            }
        }

        return values;
    }

    /// <summary>The values at some targets. Unless the potentials are asked for, they are incomplete.</summary>
    public FieldValues At(Targets targets, bool withPotentials)
    {
        var inLanes = FieldValues.Zero(charges.Length, targets.Blocks * Block.Size);
        if (targets.Blocks > 0)
        {
            var quadrature = new NearQuadrature(mesh, targets, LayerForm.Adjoint, accuracy, quiet) { IsForFields = true };
            List<int>[] near = quadrature.Search();
            AddFar(targets, near, withPotentials, inLanes);
            AddNear(quadrature, near, inLanes);
        }

        return AtTargets(targets, inLanes);
    }

    /// <summary>Sums the far elements. For the field, each block is summed three times, once along each axis.</summary>
    private void AddFar(Targets targets, List<int>[] nearBlocks, bool withPotentials, FieldValues inLanes)
    {
        ILookup<int, NearEntry> near = nearBlocks.Index()
            .SelectMany(source => source.Item, (source, block) => (Block: block, Source: source.Index))
            .ToLookup(pair => pair.Block, pair => NearEntry.LeftOut(pair.Source));
        var pairs = new NearPairs(mesh, targets, [.. Enumerable.Range(0, targets.Blocks).Select(block => near[block].ToArray())]);
        Vector3D[] axes = Rotation.Identity.Axes;
        double[][] Sum(LayerForm form, int copies)
        {
            using var memory = new DeviceScope(job.Device);
            int[] blocks = [.. Enumerable.Range(0, copies * targets.Blocks).Select(k => k / copies)];
            TargetPoints points = pairs.Points(blocks, block => pairs.Entries[block], targets.OmittedBy, k => axes[k % copies]);
            var sum = new PatchSum(
                pairs.Sources(..), points, memory.Allocate(1), new(form, charges.Length, accuracy), memory, quiet);
            return sum.Apply(Array.ConvertAll(charges, column => (column, Array.Empty<double>())));
        }

        if (withPotentials)
        {
            Sum(LayerForm.SingleLayer, copies: 1).CopyTo(inLanes.Potentials, 0);
        }

        foreach ((double[] rows, Vector3D[] fields) in Sum(LayerForm.Adjoint, copies: axes.Length).Zip(inLanes.Fields))
        {
            for (int k = 0; k < fields.Length; k++)
            {
                fields[k] = Targets.InLane(rows, k / Block.Size * axes.Length * Block.Size + k % Block.Size);
            }
        }
    }

    /// <summary>Integrates each element at each image of each of its near blocks.</summary>
    private void AddNear(NearQuadrature quadrature, List<int>[] near, FieldValues inLanes)
    {
        int size = charges.Length * FieldSum<Scalar>.BlockLength;
        int perBlock = mesh.Mirrors.Images * size;
        int length = StagingBuffer.CheckedIndex(perBlock * near.Sum(blocks => (long)blocks.Count));
        if (length == 0)
        {
            return;
        }

        int placed = 0;
        (int Block, int Place) NextEntry(int block) => (block, perBlock * placed++);
        NearTask[] tasks = [.. near.Select((blocks, source) => new NearTask(source, size, blocks.ConvertAll(NextEntry)))];
        using var memory = new DeviceScope(job.Device);

        // The charges are scaled into the range of floats, in case pairs of those do the work.
        double unit = SumGeometry.PowerOfTwoNear(charges.Max(column => Dense.Norm(column)));
        DeviceBuffer series = memory.Upload([.. charges.SelectMany(column => mesh.ToChebyshev(Dense.Scaled(1 / unit, column)))]);
        DeviceBuffer results = memory.Allocate(length);
        quadrature.Run(tasks, batch => Integrate(batch, series, results));
        var read = new ScratchList<double>();
        Span<double> rows = read.Extend(length);
        results.Read(rows);
        Dense.Scale(rows, unit);
        foreach (NearTask task in tasks)
        {
            Rotation axes = mesh.Element(task.Source).Anchor.Axes;
            foreach ((int block, int place) in task.Entries)
            {
                AddEntry(rows, place, axes, block, inLanes);
            }
        }

        read.Release();
    }

    private void Integrate(NearBatch batch, DeviceBuffer series, DeviceBuffer results)
    {
        void Launch<TChart>()
            where TChart : struct, IChartKind =>
            batch.Launch(firstTask => new NearFields<TChart>(firstTask, charges.Length, mesh.Count), charges.Length, series);

        Action launch = batch.Kind switch
        {
            ChartKind.Ellipsoid => Launch<OnEllipsoid>,
            ChartKind.Face => Launch<OnFace>,
            _ => Launch<OnTube>,
        };
        launch();
        batch.AddUp(results);
    }

    /// <summary>Adds the results of all images of a block, which are along the axes of the source's body, to its lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEntry(ReadOnlySpan<double> rows, int row, Rotation axes, int block, FieldValues inLanes)
    {
        for (int k = 0; k < mesh.Mirrors.Images * charges.Length; k++, row += FieldSum<Scalar>.BlockLength)
        {
            (int image, int column) = Math.DivRem(k, charges.Length);
            for (int lane = 0; lane < Block.Size; lane++)
            {
                Vector3D field = axes.Apply(Targets.InLane(rows, row + Block.Size + lane));
                inLanes.Potentials[column][block * Block.Size + lane] += rows[row + lane];
                inLanes.Fields[column][block * Block.Size + lane] += mesh.Mirrors.Reflect(image, field);
            }
        }
    }

    /// <summary>
    /// The values of the lanes by target. The ground plane adds the opposite of the reflected value at a target's image.
    /// </summary>
    private FieldValues AtTargets(Targets targets, FieldValues inLanes)
    {
        var values = FieldValues.Zero(charges.Length, targets.Count);
        for (int k = 0, previous = -1; k < targets.Blocks * Block.Size; k++)
        {
            int target = targets.InBlock(k / Block.Size, k % Block.Size);
            bool isImage = target >= targets.Count;
            for (int column = 0; column < charges.Length && target != previous; column++)
            {
                double potential = inLanes.Potentials[column][k];
                Vector3D field = inLanes.Fields[column][k];
                values.Potentials[column][target % targets.Count] += isImage ? -potential : potential;
                values.Fields[column][target % targets.Count] += isImage ? new(-field.X, -field.Y, field.Z) : field;
            }

            previous = target;
        }

        return values;
    }
}
