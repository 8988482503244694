namespace GpuBim.Tests.Files;

/// <summary>Reads a scene whose bodies are in a file with the given content.</summary>
internal static class BodyFiles
{
    /// <param name="content">The file of bodies.</param>
    /// <param name="options">More members of "bodiesFrom".</param>
    /// <param name="keys">More members of the scene.</param>
    public static Scene Read(string content, string options = "", string keys = "") =>
        Read(System.Text.Encoding.UTF8.GetBytes(content), options, keys);

    public static Scene Read(byte[] content, string options = "", string keys = "")
    {
        using var scene = new ScratchFile($$"""{ "bodiesFrom": { "file": "rows.txt", {{options}} }, {{keys}} }""");
        File.WriteAllBytes(scene.Beside("rows.txt"), content);
        return SceneFile.Load(scene.Path);
    }

    public static string Refusal(string content, string options = "", string keys = "") =>
        Assert.Throws<InvalidInputException>(() => Read(content, options, keys)).Message;

    public static string[] Warnings(Scene scene) => [.. scene.Logs.SelectMany(log => log.Warnings)];

    public static void AssertNear(Vector3D expected, Vector3D found, double within = 1e-14) =>
        Assert.True((expected - found).Length <= within, $"expected {expected}, found {found}");
}
