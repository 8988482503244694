using System.Text;

namespace GpuBim.Tests.Files;

/// <summary>A file named scene.json in a folder of its own, which is deleted with it.</summary>
internal sealed class ScratchFile : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gpubim-test-");

    public ScratchFile(byte[] content) => File.WriteAllBytes(Path, content);

    public ScratchFile(string text)
        : this(Encoding.UTF8.GetBytes(text))
    {
    }

    public string Path => Beside("scene.json");

    public string Beside(string name) => System.IO.Path.Combine(folder.FullName, name);

    public void Dispose() => folder.Delete(recursive: true);
}
