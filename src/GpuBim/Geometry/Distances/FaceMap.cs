using GpuBim.Numerics;

namespace GpuBim.Geometry.Distances;

/// <summary>A face with its derivatives.</summary>
internal sealed class FaceMap(Face face)
{
    /// <summary>Derivatives are taken at least this far from an apex, where ∂v vanishes.</summary>
    private const double OffApex = 1e-7;

    private readonly Vector3D origin = face.At(-1, -1);

    public Face Face => face;

    private Quintic Numerator => field ??= new((u, v) => face.WeightU.At(u) * face.WeightV.At(v) * (face.At(u, v) - origin));

    public (Vector3D U, Vector3D V) Tangents(double u, double v)
    {
        (Vector3D value, Vector3D alongU, Vector3D alongV) = Numerator.At(u, v);
        double p = face.WeightU.At(u);
        double q = face.WeightV.At(v);
        return ((alongU - face.WeightU.Slope(u) / p * value) / (p * q), (alongV - face.WeightV.Slope(v) / q * value) / (p * q));
    }

    /// <summary>
    /// The foot of a point, from a guess. Each step finds the foot on the flat image of the domain under the derivative, which
    /// takes care of sides and corners, and is halved until it leads no farther from the point.
    /// </summary>
    /// <returns>The foot, and the normal there times the angle that the face fills about it.</returns>
    public (Vector3D Foot, Vector3D Normal) Project(Vector3D point, double u, double v, double rounding)
    {
        Vector3D at = face.HasApex ? new((1 + u) * (1 - v) / 4, (1 + u) * (1 + v) / 4, 0) : new((1 + u) / 2, (1 + v) / 2, 0);
        Vector3D foot = face.At(u, v);
        for (int iteration = 0; ; iteration++)
        {
            (Vector3D s, Vector3D t) = Frame(at);
            Vector3D corner = -at.X * s - at.Y * t, offset = point - foot, across = s.Cross(t);
            Triangle near = new(corner, corner + s, corner + t), far = new(corner + s + t, corner + t, corner + s);
            Vector3D move = (face.HasApex || near.Distance(offset) <= far.Distance(offset) ? near : far).Nearest(offset);
            if (!(move.Length > rounding / 8) || iteration == 60)
            {
                return (foot, Filled(at, s, t, rounding) * across.Unit());
            }

            Vector3D step = new Vector3D(move.Cross(t).Dot(across), s.Cross(move).Dot(across), 0) / across.LengthSquared;
            for (int halving = 0; halving < 12; halving++, step /= 2)
            {
                (u, v) = Parameters(at + step);
                foot = face.At(u, v);

                // The fall that the step promises is at least |move|², and a third of it will do.
                double promised = Math.ScaleB(move.LengthSquared, -halving);
                if ((point - foot).LengthSquared <= offset.LengthSquared - promised / 3 + rounding / 8 * offset.Length)
                {
                    break;
                }
            }

            at += step;
        }
    }

    /// <summary>The (u, v) of a point of the unit square, or of the triangle on which a face with an apex is smooth.</summary>
    private (double U, double V) Parameters(Vector3D at)
    {
        double s = Math.Clamp(at.X, 0, 1);
        double t = Math.Clamp(at.Y, 0, 1);
        return face.HasApex ? (Math.Min(2 * (s + t) - 1, 1), s + t > 0 ? (t - s) / (s + t) : 0) : (2 * s - 1, 2 * t - 1);
    }

    /// <summary>The derivatives in the coordinates of that square or triangle.</summary>
    private (Vector3D S, Vector3D T) Frame(Vector3D at)
    {
        (double u, double v) = Parameters(at);
        u = face.HasApex ? Math.Max(u, OffApex - 1) : u;
        (Vector3D alongU, Vector3D alongV) = Tangents(u, v);
        return face.HasApex
            ? (2 * (alongU - (1 + v) / (1 + u) * alongV), 2 * (alongU + (1 - v) / (1 + u) * alongV))
            : (2 * alongU, 2 * alongV);
    }

    private double Filled(Vector3D at, Vector3D s, Vector3D t, double rounding)
    {
        Vector3D point = at.X * s + at.Y * t;
        Triangle near = new(default, s, t), far = new(s + t, t, s);
        double Share(Triangle half) => half.Distance(point) <= rounding ? half.AngleAbout(point, rounding) : 0;
        return face.HasApex ? near.AngleAbout(point, rounding) : Math.Max(Share(near) + Share(far), 1e-9);
    }
}
