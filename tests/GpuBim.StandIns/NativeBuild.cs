using System.ComponentModel;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace GpuBim.StandIns;

/// <summary>Builds shared libraries with gcc, and keeps each in a folder that is named after what went into it.</summary>
internal static class NativeBuild
{
    /// <summary>Like NVIDIA's assembler, gcc fuses a multiplication with an addition where it can.</summary>
    private static readonly string[] Flags = ["-O2", "-march=native", "-fno-math-errno", "-shared", "-fPIC"];

    private static readonly string Sources = Path.Combine(AppContext.BaseDirectory, "Native");

    /// <summary>Returns the path of a library of that name, built from the files in Native that match some patterns.</summary>
    public static string Library(string name, params string[] patterns)
    {
        string[] files = [.. patterns.SelectMany(pattern => Directory.GetFiles(Sources, pattern)).Order(StringComparer.Ordinal)];
        string[] arguments = ["-Wall", "-Wl,-Bsymbolic", .. files, "-ldl", "-lpthread"];
        return Build(name, files, arguments, "");
    }

    /// <summary>Returns the path of a library with a kernel that has been translated to C.</summary>
    public static string Kernel(string source) => Build("kernel.so", [], ["-I", Sources, "-x", "c", "-", "-lm"], source);

    /// <summary>Returns the path of one of the system's libraries, or null if gcc does not find it.</summary>
    public static string? SystemLibrary(string name) =>
        Gcc([$"-print-file-name={name}"], "").Trim() is var path && Path.IsPathRooted(path) ? path : null;

    private static string Build(string name, string[] files, string[] arguments, string input)
    {
        IEnumerable<string> headers = Directory.GetFiles(Sources, "*.h").Order(StringComparer.Ordinal);
        string contents = string.Join('\n', [name, .. Flags, .. files.Concat(headers).Select(File.ReadAllText), input]);
        string hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(contents)))[..16];
        string path = Path.Combine(AppContext.BaseDirectory, "stand-ins", hash, name);
        if (!File.Exists(path))
        {
            // Another process may be building the same library, so it appears under its name only when it is whole.
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            string partial = $"{path}.{Guid.NewGuid():N}";
            Gcc([.. Flags, .. arguments, "-o", partial], input);
            File.Move(partial, path, overwrite: true);
        }

        return path;
    }

    private static string Gcc(string[] arguments, string input)
    {
        var start = new ProcessStartInfo("gcc", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using Process gcc = Process.Start(start)!;
            Task<string> errors = gcc.StandardError.ReadToEndAsync();
            gcc.StandardInput.Write(input);
            gcc.StandardInput.Close();
            string output = gcc.StandardOutput.ReadToEnd();
            gcc.WaitForExit();
            return gcc.ExitCode == 0 ? output : throw new InvalidOperationException($"gcc failed: {errors.Result}");
        }
        catch (Win32Exception error)
        {
            throw new InvalidOperationException("the stand-in drivers are built with gcc; install it.", error);
        }
    }
}
