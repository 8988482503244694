namespace GpuBim.Cli;

/// <summary>What options and results call the values of the library's enums.</summary>
internal static class Names
{
    public static string Of(Enum value) => value.ToString().ToLowerInvariant();

    public static string[] All(Type enumType) => Array.ConvertAll(Enum.GetNames(enumType), name => name.ToLowerInvariant());
}
