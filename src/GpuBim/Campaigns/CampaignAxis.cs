namespace GpuBim.Campaigns;

/// <summary>One of the lists whose product is a campaign.</summary>
/// <param name="Name">Its key in the campaign file.</param>
/// <param name="Count">The number of its values.</param>
internal abstract record CampaignAxis(string Name, int Count)
{
    /// <summary>This stands for the index of a value that is not there.</summary>
    public const int Absent = -1;

    public static CampaignAxis Of(string name, Parameter values) => new Numbers(name, values);

    public static CampaignAxis OfCases<T>(string name, IReadOnlyList<T> cases)
        where T : notnull => new Cases<T>(name, cases);

    /// <summary>Returns the index of each of its values among those of the same axis of another campaign.</summary>
    public abstract int[] IndicesIn(CampaignAxis other);

    private sealed record Numbers(string Name, Parameter Values) : CampaignAxis(Name, Values.Count)
    {
        /// <summary>Two ranges may round the same value to 14 digits differently, and neither rounds its own ends.</summary>
        private const double RangeRounding = 1.5e-13;

        public override int[] IndicesIn(CampaignAxis other)
        {
            Parameter among = ((Numbers)other).Values;
            double[] sorted = [.. among];
            int[] indices = [.. Enumerable.Range(0, sorted.Length)];
            Array.Sort(sorted, indices);

            bool areLists = Values.Kind == Parameter.Spacing.Listed && among.Kind == Parameter.Spacing.Listed;
            int IndexOf(double value)
            {
                int found = Array.BinarySearch(sorted, value);
                int above = Math.Min(found >= 0 ? found : ~found, sorted.Length - 1);
                int nearest = above > 0 && value - sorted[above - 1] < sorted[above] - value ? above - 1 : above;
                double allowed = areLists ? 0 : RangeRounding * Math.Abs(value);
                return Math.Abs(sorted[nearest] - value) <= allowed ? indices[nearest] : Absent;
            }

            return [.. Values.Select(IndexOf)];
        }
    }

    private sealed record Cases<T>(string Name, IReadOnlyList<T> Values) : CampaignAxis(Name, Values.Count)
        where T : notnull
    {
        public override int[] IndicesIn(CampaignAxis other)
        {
            ILookup<T, int> indices = ((Cases<T>)other).Values.Index().ToLookup(entry => entry.Item, entry => entry.Index);
            return [.. Values.Select(value => indices[value].FirstOrDefault(Absent))];
        }
    }
}
