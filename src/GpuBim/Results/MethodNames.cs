namespace GpuBim;

/// <summary>What files, messages and captions call the methods.</summary>
internal static class MethodNames
{
    public static string NameOf(Method method) => method.ToString().ToLowerInvariant();
}
