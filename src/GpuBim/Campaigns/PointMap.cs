namespace GpuBim.Campaigns;

/// <summary>Finds the points of one campaign in another that differs from it only in the values of its parameters.</summary>
internal sealed class PointMap
{
    /// <summary>For each axis, the index in the second campaign of each value of the first.</summary>
    private readonly int[][] indices;

    /// <summary>The number of values of each axis in the second campaign.</summary>
    private readonly int[] counts;

    private PointMap(IReadOnlyList<CampaignAxis> from, IReadOnlyList<CampaignAxis> to)
    {
        indices = [.. from.Zip(to, (old, now) => old.IndicesIn(now))];
        counts = [.. to.Select(axis => axis.Count)];
    }

    /// <summary>Tells whether the second campaign has every point of the first.</summary>
    public bool KeepsAll => indices.All(axis => !axis.Contains(CampaignAxis.Absent));

    /// <summary>Returns the map, or null if the two campaigns differ in more than their values.</summary>
    public static PointMap? Between(Campaign from, Campaign to) =>
        CampaignFile.FixedPart(from) == CampaignFile.FixedPart(to)
        && from.Axes.Select(axis => axis.Name).SequenceEqual(to.Axes.Select(axis => axis.Name))
            ? new(from.Axes, to.Axes)
            : null;

    /// <summary>Returns the number of a point in the second campaign, or null if that does not have it.</summary>
    public long? Find(long point)
    {
        long found = 0;
        long stride = 1;
        for (int axis = indices.Length - 1; axis >= 0; axis--)
        {
            int index = indices[axis][point % indices[axis].Length];
            if (index == CampaignAxis.Absent)
            {
                return null;
            }

            found += stride * index;
            stride *= counts[axis];
            point /= indices[axis].Length;
        }

        return found;
    }
}
