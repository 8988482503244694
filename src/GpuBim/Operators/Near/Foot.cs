using System.Runtime.CompilerServices;
using GpuBim.Discretization;
using GpuBim.Discretization.Surfaces;

namespace GpuBim.Operators.Near;

/// <summary>Describes the foot of a target, which is the closest point to it on a nearly linear piece.</summary>
/// <param name="U">Its first parameter.</param>
/// <param name="V">Its second parameter.</param>
/// <param name="AlongU">The derivative of the chart in u there.</param>
/// <param name="AlongV">The derivative in v.</param>
/// <param name="ToTarget">The vector from it to the target; exactly zero if the target lies on the piece.</param>
internal readonly record struct Foot(double U, double V, Vector3D AlongU, Vector3D AlongV, Vector3D ToTarget)
{
    /// <summary>The target is over the piece if its direction from the foot has at least this cosine with the normal.</summary>
    private const double MinNormalCosine = 0.9;

    /// <summary>A distance below this share of the size of the coordinates is rounding error, and counts as zero.</summary>
    private const double RelativeRounding = 2e-14;

    /// <summary>The iteration has converged once its step is below this share of the distance to the target.</summary>
    private const double StepTolerance = 0.03;

    /// <summary>The iteration gives up after this many steps.</summary>
    private const int MaxIterations = 20;

    /// <summary>Tells whether the target lies on the piece, and so is its own foot.</summary>
    public bool IsTarget => ToTarget.LengthSquared == 0;

    /// <summary>Tells whether the target lies over the piece rather than beside it.</summary>
    public bool IsUnderTarget => Math.Abs(ToTarget.Dot(AlongU.Cross(AlongV).Unit())) >= MinNormalCosine * ToTarget.Length;

    /// <summary>Finds the foot by Gauss-Newton iteration within the piece's rectangle, and says whether that converged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryFind(Piece piece, Vector3D target, out Foot foot)
    {
        double rounding = RelativeRounding * (target.Length + piece.Size);
        Rectangle part = piece.Part;
        ChartPoint point = piece.Middle;
        double u = part.U.Middle;
        double v = part.V.Middle;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            Vector3D toTarget = target - point.Offset;
            if (toTarget.LengthSquared <= rounding * rounding)
            {
                foot = new(u, v, point.AlongU, point.AlongV, ToTarget: default);
                return true;
            }

            var metric = Metric.Of(point.AlongU, point.AlongV);
            double towardU = toTarget.Dot(point.AlongU);
            double towardV = toTarget.Dot(point.AlongV);
            (double nextU, double nextV) = ClosestInTangentPlane(u, v, metric, towardU, towardV, part);
            Vector3D step = (nextU - u) * point.AlongU + (nextV - v) * point.AlongV;
            u = nextU;
            v = nextV;
            if (step.LengthSquared < StepTolerance * StepTolerance * toTarget.LengthSquared)
            {
                foot = new(u, v, point.AlongU, point.AlongV, toTarget - step);
                return true;
            }

            point = piece.At(u, v);
        }

        foot = default;
        return false;
    }

    /// <summary>
    /// Returns the parameters within a rectangle that bring the tangent plane at (u, v) closest to the target, given the products
    /// of the vector to the target with the two tangents.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double U, double V) ClosestInTangentPlane(
        double u, double v, Metric metric, double towardU, double towardV, Rectangle part)
    {
        // Solve the normal equations.
        (double e, double f, double g) = metric;
        double determinant = e * g - f * f;
        double bestU = u + (g * towardU - f * towardV) / determinant;
        double bestV = v + (e * towardV - f * towardU) / determinant;
        double sideU = part.U.Clamp(bestU);
        double sideV = part.V.Clamp(bestV);
        if (sideU == bestU && sideV == bestV)
        {
            return (bestU, bestV);
        }

        // Otherwise the closest point is on one of the two sides that face the free minimum.
        double freeV = part.V.Clamp(v + (towardV - f * (sideU - u)) / g);
        double freeU = part.U.Clamp(u + (towardU - f * (sideV - v)) / e);
        bool endsOnSideU = metric.Squared(bestU - sideU, bestV - freeV) < metric.Squared(bestU - freeU, bestV - sideV);
        return endsOnSideU ? (sideU, freeV) : (freeU, sideV);
    }
}

/// <summary>Holds the first fundamental form of a chart at a point.</summary>
internal readonly record struct Metric(double E, double F, double G)
{
    /// <summary>Gets the form with the two parameters exchanged.</summary>
    public Metric Swapped => new(G, F, E);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Metric Of(Vector3D alongU, Vector3D alongV) => new(alongU.Dot(alongU), alongU.Dot(alongV), alongV.Dot(alongV));

    /// <summary>Returns the squared length of a step in the tangent plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Squared(double du, double dv) => du * (E * du + 2 * F * dv) + G * dv * dv;
}
