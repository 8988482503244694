using GpuBim.Discretization;

namespace GpuBim.Operators.Near;

/// <summary>The point of a nearly linear piece that is closest to a target.</summary>
/// <param name="U">Its first parameter.</param>
/// <param name="V">Its second parameter.</param>
/// <param name="AlongU">The derivative of the chart in u there.</param>
/// <param name="AlongV">The derivative in v.</param>
/// <param name="ToTarget">The vector from it to the target; exactly zero if the target lies on the piece.</param>
internal readonly record struct Foot(double U, double V, Vector3D AlongU, Vector3D AlongV, Vector3D ToTarget)
{
    /// <summary>Whether the target lies over the piece rather than beside it.</summary>
    public bool IsUnderTarget => Math.Abs(ToTarget.Dot(AlongU.Cross(AlongV).Unit())) >= 0.9 * ToTarget.Length;

    /// <summary>The Gauss-Newton iteration within the rectangle; null if it does not settle.</summary>
    public static Foot? Find(Piece piece, Vector3D target)
    {
        double rounding = 2e-14 * (target.Length + piece.Radius);
        (double u, double v) = (piece.Part.U.Middle, piece.Part.V.Middle);
        for (int iteration = 0; iteration < 20; iteration++)
        {
            (Vector3D position, Vector3D alongU, Vector3D alongV) = piece.At(u, v);
            var foot = new Foot(u, v, alongU, alongV, target - position);
            if (foot.ToTarget.Length <= rounding)
            {
                return foot with { ToTarget = default };
            }

            (u, v) = foot.ClosestInTangentPlane(piece.Part);
            if (foot.Step(u, v).Length < 0.03 * foot.ToTarget.Length)
            {
                return foot with { U = u, V = v, ToTarget = foot.ToTarget - foot.Step(u, v) };
            }
        }

        return null;
    }

    /// <summary>The vector to other parameters, in the tangent plane.</summary>
    public Vector3D Step(double u, double v) => (u - U) * AlongU + (v - V) * AlongV;

    private (double U, double V) ClosestInTangentPlane(Rectangle part)
    {
        (double e, double f, double g) = (AlongU.LengthSquared, AlongU.Dot(AlongV), AlongV.LengthSquared);
        (double towardU, double towardV, double determinant) = (ToTarget.Dot(AlongU), ToTarget.Dot(AlongV), e * g - f * f);
        (double u, double v) = (U + (g * towardU - f * towardV) / determinant, V + (e * towardV - f * towardU) / determinant);
        if (u == part.U.Clamp(u) && v == part.V.Clamp(v))
        {
            return (u, v);
        }

        // Otherwise the closest point is on one of the two sides that face the free minimum.
        (double sideU, double sideV) = (part.U.Clamp(u), part.V.Clamp(v));
        double freeV = part.V.Clamp(V + (towardV - f * (sideU - U)) / g);
        double freeU = part.U.Clamp(U + (towardU - f * (sideV - V)) / e);
        Vector3D inPlane = Step(u, v);
        bool endsOnSideU = (inPlane - Step(sideU, freeV)).LengthSquared < (inPlane - Step(freeU, sideV)).LengthSquared;
        return endsOnSideU ? (sideU, freeV) : (freeU, sideV);
    }
}
