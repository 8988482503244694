using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GpuBim.Discretization.Polar;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Lanes;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using Vectors = GpuBim.Kernels.Lanes.Vec3<GpuBim.Kernels.Lanes.Lane256>;
using View = GpuBim.Kernels.Launching.HostView<GpuBim.Kernels.Lanes.Lane256>;

namespace GpuBim.Operators.Near;

/// <summary>
/// One mirror image of a block of targets, seen from the anchor of a source element and along the axes of its body.
/// </summary>
/// <param name="targets">All targets.</param>
/// <param name="block">The block.</param>
/// <param name="image">The image.</param>
/// <param name="source">The element.</param>
/// <param name="positions">Where <see cref="Place"/> keeps the three rows of its positions.</param>
internal readonly unsafe ref struct TargetBlock(
    Targets targets, int block, int image, SurfaceElement source, Span<double> positions)
{
    public const int PositionsLength = 3 * Block.Size;

    public bool OnSameBody { get; } = targets.BodyOf(block) == source.Body;

    public Span<double> Positions { get; } = positions[..PositionsLength];

    public Vector3D this[int lane] => Targets.InLane(Positions, lane);

    /// <summary>Finds the positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place()
    {
        targets.WritePositions(block, image, source.Anchor, Positions);
        Undo(source.Anchor.Axes, Positions, Positions);
    }

    /// <summary>Writes the rows that <see cref="NearTarget"/> describes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteRows(Span<double> rows, LayerForm form)
    {
        rows[NearTarget.Linear..NearTarget.Single].Clear();
        Vector512.Create(form == LayerForm.SingleLayer ? 1.0 : 0).CopyTo(rows[NearTarget.Single..]);
        Positions.CopyTo(rows[NearTarget.Offset..]);
        if (form == LayerForm.Adjoint)
        {
            Undo(source.Anchor.Axes, targets.Directions(block, image), rows[NearTarget.Linear..]);
        }

        if (source.Patch is PolarPatch { Pole: EllipsoidPole pole })
        {
            fixed (double* start = rows)
            {
                for (int lane = 0; lane < Block.Size; lane += Vector256<double>.Count)
                {
                    ToUnitSphere(pole, form, new(start + lane));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vectors InAllLanes(Vector3D v) => new(v.X, v.Y, v.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vectors Over(Vectors v, Vectors diagonal) => new(v.X / diagonal.X, v.Y / diagonal.Y, v.Z / diagonal.Z);

    /// <summary>Writes the components of three rows of vectors along some axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Undo(Rotation axes, ReadOnlySpan<double> vectors, Span<double> components)
    {
        fixed (double* from = vectors[..PositionsLength], to = components[..PositionsLength])
        {
            for (int lane = 0; lane < Block.Size; lane += Vector256<double>.Count)
            {
                Vectors v = Vectors.Load(new View(from), lane);
                var along = new Vectors(v.Dot(InAllLanes(axes.X)), v.Dot(InAllLanes(axes.Y)), v.Dot(InAllLanes(axes.Z)));
                along.Store(new View(to), lane);
            }
        }
    }

    /// <summary>
    /// Takes the rows to the coordinates of an ellipsoid's chart. For the adjoint, n·(x − y) = Aᵀn·Δ, which on the same ellipsoid
    /// is |Δ|²/(2 |A⁻¹u|). For the double layer, n·(x − y) dS = det A (|u|² − 1 − |Δ|²)/2 dΩ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToUnitSphere(EllipsoidPole pole, LayerForm form, View rows)
    {
        Vectors axes = InAllLanes(pole.SemiAxes);
        Vectors direction = InAllLanes(pole.Direction);
        Vectors offset = Over(Vectors.Load(rows, NearTarget.Offset), axes);
        offset.Store(rows, NearTarget.Offset);
        bool isOnEllipsoid = OnSameBody && pole.IsWholeBody;
        if (form == LayerForm.Adjoint && isOnEllipsoid)
        {
            Vectors gradient = Over(direction + offset, axes);
            default(Vectors).Store(rows, NearTarget.Linear);
            rows.Store(NearTarget.Quadratic, Lane256.InverseSqrt(gradient.Dot(gradient)) * 0.5);
        }
        else if (form == LayerForm.Adjoint)
        {
            Vectors.Load(rows, NearTarget.Linear).Times(axes).Store(rows, NearTarget.Linear);
        }
        else if (form == LayerForm.DoubleLayer)
        {
            double halfVolume = pole.SemiAxes.X * pole.SemiAxes.Y * pole.SemiAxes.Z / 2;
            rows.Store(NearTarget.Quadratic, -halfVolume);
            rows.Store(NearTarget.Constant, isOnEllipsoid ? 0.0 : offset.Dot(direction + direction + offset) * halfVolume);
        }
    }
}
