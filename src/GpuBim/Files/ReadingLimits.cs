namespace GpuBim.Files;

/// <summary>Refuses input that could not even be read into the memory that the process may use.</summary>
internal static class ReadingLimits
{
    /// <summary>The peak of listing a file of ellipsoids of mixed sizes, over their number, rounded up.</summary>
    private const int BytesPerBody = 8192;

    /// <summary>The same for a scene file, over the number of its JSON values.</summary>
    private const int BytesPerJsonValue = 512;

    private static readonly long Memory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static long MaxJsonValues => Memory / BytesPerJsonValue;

    /// <exception cref="InvalidInputException">So many bodies do not fit into memory.</exception>
    public static void RequireRoomFor(long bodies, Place place)
    {
        long most = Math.Min(Memory / BytesPerBody, Array.MaxLength);
        if (bodies > most)
        {
            throw place.Error(
                $"there are more bodies than the {most} that {Memory >> 20} MiB of memory hold; use fewer, or a larger machine.");
        }
    }
}
