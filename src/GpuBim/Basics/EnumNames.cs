namespace GpuBim;

/// <summary>What files, options, messages and captions call the values of an enum, such as the methods.</summary>
internal static class EnumNames
{
    public static string NameOf<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    public static string[] All<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetValues<T>(), NameOf);
}
