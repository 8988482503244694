using GpuBim;
using GpuBim.Benchmarks;
using GpuBim.Benchmarks.Sections;

(string Name, Action<Bench> Run)[] sections =
[
    ("matvec", MicroSections.Matvec),
    ("spheres", TwoSpheres.Run),
    ("pairs", SpheroidAndSphere.Run),
    ("cube", Cube.Run),
    ("scenes", MixedScenes.Run),
    ("sums", FastSums.Run),
    ("bodies", ManyBodies.Run),
    ("traffic", Traffic.Run),
    ("table", MicroSections.Table),
];

try
{
    if (args is [ManyBodies.ChildCommand, string count, string device])
    {
        ManyBodies.SolveAndPrint(count, device);
        return 0;
    }

    var words = new List<string>(args);
    string? Option(string name)
    {
        int at = words.IndexOf(name);
        string? value = at >= 0 && at + 1 < words.Count ? words[at + 1] : null;
        words.RemoveRange(Math.Max(at, 0), value is null ? 0 : 2);
        return value;
    }

    (string name, string? figures) = (Option("--device") ?? "cpu", Option("--figures"));
    if (words.Except(sections.Select(section => section.Name)).FirstOrDefault() is string unknown)
    {
        throw new InvalidInputException(
            $"cannot read \"{unknown}\"; give --device NAME, --figures FOLDER, and any of the sections "
            + $"{string.Join(", ", sections.Select(section => section.Name))}.");
    }

    using var bench = new Bench(name, figures);
    foreach ((_, Action<Bench> run) in sections.Where(section => words.Count == 0 || words.Contains(section.Name)))
    {
        run(bench);
    }

    bench.Figures.Draw();
    return 0;
}
catch (Exception error) when (error is InvalidInputException or DeviceException or BenchmarkException or IOException)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 1;
}
