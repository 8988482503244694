using System.Text;
using GpuBim.Files.Meshes;

namespace GpuBim.Tests.Meshes;

/// <summary>The files that Files/make.sh has Gmsh write, and ways to read a mesh from memory.</summary>
internal static class Samples
{
    public static string Path(string name) => System.IO.Path.Combine(AppContext.BaseDirectory, "Meshes", "Files", name);

    public static TheoryData<string> Named(string pattern) =>
        [.. Directory.GetFiles(Path(""), pattern).Select(file => System.IO.Path.GetFileName(file)).Order()];

    public static IReadOnlyList<MeshShape> Read(byte[] content, string name = "model") =>
        MeshFile.LoadAll(MeshFormats.Read(content, name), name);

    public static IReadOnlyList<MeshShape> Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    public static string Refusal(string text) => Assert.Throws<InvalidInputException>(() => Read(text)).Message;
}
