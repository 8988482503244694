using System.Runtime.CompilerServices;

namespace GpuBim.Operators.Sums;

/// <summary>Cuts a sequence of cells into shares with nearly equal numbers of points. A cell is never cut.</summary>
/// <param name="total">The points of all cells.</param>
/// <param name="pointsPerShare">About the most points of a share.</param>
internal struct EqualShares(int total, double pointsPerShare)
{
    private readonly double goal = total / Math.Max(1, Math.Ceiling(total / pointsPerShare));
    private int left = total;
    private int taken;

    /// <summary>Tells whether all cells make one share, so that several may be taken as one.</summary>
    public bool IsUncut { get; } = total <= pointsPerShare;

    /// <summary>
    /// Takes the next cell, and returns the points of the share that ends with it, or 0 if the share goes on. It ends if another
    /// cell of the same size would take it further from its goal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Take(int points)
    {
        taken += points;
        left -= points;
        if (left > 0 && (IsUncut || taken + points / 2 < goal))
        {
            return 0;
        }

        int share = taken;
        taken = 0;
        return share;
    }
}
