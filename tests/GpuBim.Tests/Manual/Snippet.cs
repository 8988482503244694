using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace GpuBim.Tests.Manual;

/// <summary>Compiles C# from the manual into a program, as a new console project that uses the library would.</summary>
internal static class Snippet
{
    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        """;

    /// <summary>The program of a snippet that is a class of tests.</summary>
    private const string Runner = """
        foreach (var method in typeof(Program).Assembly.GetExportedTypes().SelectMany(type => type.GetMethods()))
        {
            if (method.IsDefined(typeof(Xunit.FactAttribute), inherit: false))
            {
                method.Invoke(Activator.CreateInstance(method.DeclaringType!), null);
            }
        }
        """;

    /// <summary>What a snippet may use beside .NET itself.</summary>
    private static readonly string[] Libraries =
    [
        .. new[] { "GpuBim.Core", "GpuBim.Kernels", "ILGPU", "MathNet.Numerics", "Sep", "csFastFloat", "xunit.*" }
            .SelectMany(name => Directory.GetFiles(AppContext.BaseDirectory, name + ".dll"))
            .Where(path => !path.Contains("xunit.runner", StringComparison.Ordinal)),
    ];

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetDirectoryName(path) == Path.GetDirectoryName(typeof(object).Assembly.Location))
            .Concat(Libraries)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>Returns the path of the program. Only a snippet that extends the library sees its internal types.</summary>
    public static string Compile(string source, bool seesInternals, string folder)
    {
        string name = seesInternals ? "GpuBim.Benchmarks" : "Snippet", program = Path.Combine(folder, name + ".dll");
        string[] sources = source.Contains("[Fact]", StringComparison.Ordinal) ? [Usings, source, Runner] : [Usings, source];
        var compilation = CSharpCompilation.Create(
            name,
            sources.Select(text => CSharpSyntaxTree.ParseText(text)),
            References,
            new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));
        Assert.Empty(compilation.Emit(program).Diagnostics.Where(found => found.Severity >= DiagnosticSeverity.Warning));

        string settings = Path.Combine(AppContext.BaseDirectory, "gpubim.runtimeconfig.json");
        File.Copy(settings, Path.Combine(folder, name + ".runtimeconfig.json"), overwrite: true);
        Array.ForEach(Libraries, path => File.Copy(path, Path.Combine(folder, Path.GetFileName(path)), overwrite: true));
        return program;
    }
}
