using GpuBim.Discretization;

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

    /// <summary>Tells whether the target lies over the piece rather than beside it.</summary>
    public bool IsUnderTarget => Math.Abs(ToTarget.Dot(AlongU.Cross(AlongV).Unit())) >= MinNormalCosine * ToTarget.Length;

    /// <summary>
    /// Finds the foot by Gauss-Newton iteration within the piece's rectangle. Returns null if that does not converge.
    /// </summary>
    public static Foot? Find(Piece piece, Vector3D target)
    {
        double rounding = RelativeRounding * (target.Length + piece.Radius);
        double u = piece.Part.U.Middle;
        double v = piece.Part.V.Middle;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            (Vector3D position, Vector3D alongU, Vector3D alongV) = piece.At(u, v);
            var foot = new Foot(u, v, alongU, alongV, target - position);
            if (foot.ToTarget.Length <= rounding)
            {
                return foot with { ToTarget = default };
            }

            (u, v) = foot.ClosestInTangentPlane(piece.Part);
            if (foot.Step(u, v).Length < StepTolerance * foot.ToTarget.Length)
            {
                return foot with { U = u, V = v, ToTarget = foot.ToTarget - foot.Step(u, v) };
            }
        }

        return null;
    }

    /// <summary>Returns the vector in the tangent plane from the foot to the parameters (u, v).</summary>
    public Vector3D Step(double u, double v) => (u - U) * AlongU + (v - V) * AlongV;

    /// <summary>Returns the parameters within a rectangle that bring the tangent plane closest to the target.</summary>
    private (double U, double V) ClosestInTangentPlane(Rectangle part)
    {
        // Solve the normal equations, whose matrix is the first fundamental form (e, f, g).
        double e = AlongU.LengthSquared;
        double f = AlongU.Dot(AlongV);
        double g = AlongV.LengthSquared;
        double towardU = ToTarget.Dot(AlongU);
        double towardV = ToTarget.Dot(AlongV);
        double determinant = e * g - f * f;
        double u = U + (g * towardU - f * towardV) / determinant;
        double v = V + (e * towardV - f * towardU) / determinant;
        if (u == part.U.Clamp(u) && v == part.V.Clamp(v))
        {
            return (u, v);
        }

        // Otherwise the closest point is on one of the two sides that face the free minimum.
        double sideU = part.U.Clamp(u);
        double sideV = part.V.Clamp(v);
        double freeV = part.V.Clamp(V + (towardV - f * (sideU - U)) / g);
        double freeU = part.U.Clamp(U + (towardU - f * (sideV - V)) / e);
        Vector3D inPlane = Step(u, v);
        bool endsOnSideU = (inPlane - Step(sideU, freeV)).LengthSquared < (inPlane - Step(freeU, sideV)).LengthSquared;
        return endsOnSideU ? (sideU, freeV) : (freeU, sideV);
    }
}
