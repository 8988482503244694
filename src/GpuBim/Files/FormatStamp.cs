using System.Reflection;
using System.Text.Json;

namespace GpuBim.Files;

/// <summary>The members with which a JSON object that GpuBim writes for itself begins: format, version and tool.</summary>
internal sealed record FormatStamp(string Format, int Version)
{
    public static string ToolVersion { get; } =
        typeof(FormatStamp).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Those members, without braces.</summary>
    public string Members => $"\"format\": \"{Format}\", \"version\": {Version}, \"tool\": \"{ToolVersion}\"";

    /// <summary>The object, or null if the text is not an object of this format.</summary>
    /// <exception cref="InvalidInputException">It is of a newer version.</exception>
    public JsonElement? Read(string text, string path)
    {
        try
        {
            JsonElement root = JsonElement.Parse(text);
            return !root.GetProperty("format").ValueEquals(Format) ? null
                : root.GetProperty("version").GetInt32() is int version && version <= Version ? root
                : throw new Place(path).Error(
                    $"this file is of version {version}, and this GpuBim reads up to version {Version}; update GpuBim.");
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }
}
