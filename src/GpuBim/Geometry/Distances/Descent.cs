namespace GpuBim.Geometry.Distances;

/// <summary>
/// Minimises a function of position over a cell, by a search along x for the least of the minima along y. The function is a
/// distance, so it may have creases and flat valleys, which defeat Newton's method; brackets on the slope do not mind them.
/// </summary>
internal static class Descent
{
    /// <summary>The least value is found to within relative × its size + absolute.</summary>
    public static Trial Over(
        FaceCell cell, Func<Vector3D, (double Value, Vector3D Gradient)> function, double relative, double absolute)
    {
        Trial At(double x, double y)
        {
            Vector3D point = cell.At(x, y);
            (Vector3D alongX, Vector3D alongY) = cell.Tangents(x, y);
            (double value, Vector3D gradient) = function(point);
            return new(point, value, gradient.Dot(alongY), gradient.Dot(alongX));
        }

        return Search(x => Search(y => At(x, y), relative / 4, absolute), relative, absolute);
    }

    /// <summary>
    /// Steps in turn to where the slope would vanish on a parabola, and to where the tangents at the ends cross, which is right
    /// at a crease. That crossing also bounds the minimum from below.
    /// </summary>
    /// <returns>The best sample, whose slope is now that of the minimum in the other parameter.</returns>
    private static Trial Search(Func<double, Trial> function, double relative, double absolute)
    {
        double a = -1;
        double b = 1;
        Trial left = function(-1);
        Trial right = function(1);
        Trial best = left.Value <= right.Value ? left : right;
        for (int step = 0; step < 100; step++)
        {
            // An end that is the lower and falls outward is the minimum.
            if (step == 0 && (best == left ? left.Slope >= 0 : right.Slope <= 0))
            {
                return best with { Slope = best.Across };
            }

            double width = b - a, share = 0.5;
            if (left.Slope < 0 && right.Slope > 0)
            {
                double crossing = (right.Slope - (right.Value - left.Value) / width) / (right.Slope - left.Slope);
                double bound = Math.Min(
                    left.Value + left.Slope * crossing * width, right.Value - right.Slope * (1 - crossing) * width);
                if (crossing is >= 0 and <= 1 && best.Value - bound <= relative * Math.Abs(best.Value) + absolute)
                {
                    break;
                }

                share = step % 2 == 0 ? left.Slope / (left.Slope - right.Slope) : crossing is > 0 and < 1 ? crossing : 0.5;
            }

            if (Math.Max(Math.Abs(left.Slope), Math.Abs(right.Slope)) * width <= absolute || width < 1e-15)
            {
                break;
            }

            double x = a + Math.Clamp(share, 1e-3, 1 - 1e-3) * width;
            Trial next = function(x);
            bool keepsLeft = left.Slope < 0 && right.Slope > 0 ? next.Slope > 0
                : next.Value <= best.Value ? next.Slope > 0
                : left.Value <= right.Value;
            if (keepsLeft)
            {
                b = x;
                right = next;
            }
            else
            {
                a = x;
                left = next;
            }

            best = next.Value < best.Value ? next : best;
        }

        // Along a crease the slope is that of the blend of both sides which is level across it.
        double blend = left.Slope < 0 && right.Slope > 0 ? left.Slope / (left.Slope - right.Slope) : double.NaN;
        return best with { Slope = double.IsNaN(blend) ? best.Across : double.Lerp(left.Across, right.Across, blend) };
    }

    /// <summary>A value, with its slopes along the line of search and across it.</summary>
    internal readonly record struct Trial(Vector3D Point, double Value, double Slope, double Across);
}
