using GpuBim;
using GpuBim.Benchmarks;
using GpuBim.Benchmarks.Sections;

(string Name, Action<Bench> Run)[] sections =
[
    ("matvec", MicroSections.Matvec),
    ("spheres", TwoSpheres.Run),
    ("pairs", SpheroidAndSphere.Run),
    ("delta", DeltaFits.Run),
    ("cube", Cube.Run),
    ("scenes", MixedScenes.Run),
    ("geometry", RealGeometry.Run),
    ("sums", FastSums.Run),
    ("bodies", ManyBodies.Run),
    ("steps", WarmSteps.Run),
    ("table", MicroSections.Table),
    (Cloud.Name, Cloud.Run),
];

try
{
    if (args is [SuspensionProcess.ChildCommand, string kind, string bodies, string tolerance, string device, string threads])
    {
        SuspensionProcess.SolveAndPrint(kind, bodies, tolerance, device, threads);
        return 0;
    }

    var arguments = new Arguments(args);
    var counting = new CountOptions(arguments);
    if (arguments.TakeFlag(Counts.ChildCommand))
    {
        Counts.CountAndPrint(counting);
        return 0;
    }

    string name = arguments.Take("--device") ?? "cpu";
    string? figures = arguments.Take("--figures");
    string[] names = [.. sections.Select(section => section.Name), "counts"];
    if (arguments.Rest.Except(names).FirstOrDefault() is string unknown)
    {
        throw new InvalidInputException(
            $"cannot read \"{unknown}\"; give --device NAME, --figures FOLDER, and any of the sections "
            + $"{string.Join(", ", names)}. The last takes {CountOptions.Usage}.");
    }

    bool IsWanted(string section) => arguments.Rest is [] ? section != Cloud.Name : arguments.Rest.Contains(section);
    Action<Bench>[] timed = [.. from section in sections where IsWanted(section.Name) select section.Run];
    if (timed.Length > 0)
    {
        using var bench = new Bench(name, figures);
        Array.ForEach(timed, run => run(bench));
        bench.Figures.Draw();
    }

    if (arguments.Rest.Contains("counts"))
    {
        Counts.Run(counting);
    }

    return 0;
}
catch (Exception error) when (error is InvalidInputException or DeviceException or BenchmarkException or IOException)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 1;
}
