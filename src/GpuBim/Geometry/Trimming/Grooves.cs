namespace GpuBim.Geometry.Trimming;

/// <summary>Measures the angles of the grooves in which trimmed faces meet some obstacles.</summary>
internal sealed class Grooves(Obstacle[] obstacles)
{
    /// <summary>The angle of a groove is measured on a circle of this share of the face's width, in so many steps.</summary>
    private const double Radius = 1e-3, Steps = 64;

    /// <summary>
    /// Returns a face with the turns at its sides that the obstacles leave. An edge stays one if any of it is free.
    /// </summary>
    public Face Mark(Face face)
    {
        double[] along = [-0.7, 0, 0.7];
        double Across(double turn, Func<double, double, Vector3D> at) => along.Max(t => TurnAt(turn, at, t));
        return face with
        {
            Turns = new(
                face.HasApex ? face.Turns.UStart : Across(face.Turns.UStart, (s, t) => face.At(s - 1, t)),
                Across(face.Turns.UEnd, (s, t) => face.At(1 - s, -t)),
                Across(face.Turns.VStart, (s, t) => face.At(-t, s - 1)),
                Across(face.Turns.VEnd, (s, t) => face.At(t, 1 - s))),
        };
    }

    /// <summary>Measures the turn at a point of a side, by swinging a ray from the face through the air to an obstacle.</summary>
    /// <param name="turn">The turn without obstacles.</param>
    /// <param name="at">The face by the way s into it and the way t along the side, with ∂s × ∂t pointing outward.</param>
    /// <param name="t">The point.</param>
    private double TurnAt(double turn, Func<double, double, Vector3D> at, double t)
    {
        Vector3D point = at(0, t);
        Vector3D along = (at(0, t + Radius) - at(0, t - Radius)).Unit();
        Vector3D normal = (at(2 * Radius, t) - point).Cross(along);
        Vector3D inward = along.Cross(normal);
        Obstacle[] touching = [.. obstacles.Where(other => Math.Abs(other.Nearest(point).Distance) < normal.Length / 4)];
        double step = Math.Tau / Steps;
        for (double angle = step / 2; angle < Math.PI + turn + step && touching.Length > 0; angle += step)
        {
            Vector3D tip = point + Math.Cos(angle) * inward + Math.Sin(angle) * normal;
            if (Array.Find(touching, other => other.Nearest(tip).Distance < 0) is Obstacle hit)
            {
                double groove = angle - step / 2 - Math.PI;
                return hit.TurnAtSeam ?? (Math.Abs(groove) < step / 2 ? 0 : Math.Min(groove, turn));
            }
        }

        // No ray ends inside a sheet, so one that stands on the face is found by its normal.
        bool StandsAcross(Obstacle other) =>
            other.IsThin && other.Nearest(point + inward).Normal.Cross(normal.Unit()).Length > Math.Sin(step);
        return turn == 0 && touching.Any(StandsAcross) ? -Math.PI / 2 : turn;
    }
}
