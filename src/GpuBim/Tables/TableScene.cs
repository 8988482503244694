using GpuBim.Analytic;
using GpuBim.Files;
using GpuBim.Methods;

namespace GpuBim.Tables;

/// <summary>The scenes that a table stands for: two charged spheroids in free space.</summary>
internal static class TableScene
{
    /// <summary>Reads the two shapes of a scene file. Where the bodies are is not looked at, so they may overlap.</summary>
    public static (Spheroid First, Spheroid Second) ReadShapes(JsonInput root)
    {
        JsonFields fields = SceneFile.FieldsOf(root);
        JsonInput list = SceneFile.BodiesIn(fields);
        if ((fields.Optional("groundPlane") ?? fields.Optional("field")) is JsonInput source)
        {
            throw source.Place.Error($"a table is for two bodies in free space; leave out {Wording.Quote(source.Key)}.");
        }

        if (list.Items() is not [JsonInput first, JsonInput second])
        {
            throw list.Place.Error($"a table is for two bodies, and this scene has {list.Items().Count}; give two spheroids.");
        }

        var meshes = new MeshShelf(Path.GetDirectoryName(root.Place.File) ?? "", SceneFile.UnitIn(fields));
        Spheroid ShapeOf(JsonInput item, int index)
        {
            Conductor body = BodyFormat.Read(item, index, meshes).Body;
            return body.Shape is Spheroid spheroid ? spheroid
                : Particle.From(body) is Particle particle ? new(particle.A, particle.A / particle.B)
                : throw item.Place.Error($"body {index + 1} is no spheroid or sphere, which a table needs; give two of them.");
        }

        return (ShapeOf(first, 0), ShapeOf(second, 1));
    }

    /// <summary>The two bodies of a scene.</summary>
    /// <exception cref="InvalidInputException">The scene has something that a table does not hold.</exception>
    public static (Particle First, Particle Second) Particles(Scene scene) => WhyNot(scene) is string reason
        ? throw new InvalidInputException($"a table does not apply, as {reason}; solve this scene without one.")
        : (Particle.From(scene.Bodies[0])!.Value, Particle.From(scene.Bodies[1])!.Value);

    /// <summary>The same two bodies in the other order.</summary>
    public static Scene Reversed(Scene scene) =>
        new(scene.Bodies[1], scene.Bodies[0], scene.GapBetween(0, 1) with { Normal = -scene.GapBetween(0, 1).Normal });

    /// <summary>The solution of a scene, from that of its bodies in the other order.</summary>
    public static Solution Reversed(Solution solution, Scene scene)
    {
        var phi = new SymmetricMatrix(2, (i, j) => solution.PotentialMatrix[1 - i, 1 - j]);
        return new(scene, solution.Method, phi, [.. solution.Forces.Reverse()], [.. solution.Torques.Reverse()])
        {
            ErrorEstimate = solution.ErrorEstimate,
            Converged = solution.Converged,
            Warnings = solution.Warnings,
        };
    }

    private static string? WhyNot(Scene scene) =>
        scene.Bodies.Count != 2 ? $"it needs two bodies, and this scene has {scene.Bodies.Count}"
        : Applicability.WhyNot(scene, Method.Reflection2, new()) ?? WhyNot(scene, 0) ?? WhyNot(scene, 1);

    private static string? WhyNot(Scene scene, int body) =>
        scene.Bodies[body].Potential is null ? null : $"it needs charges, and {scene.Describe(body)} is held at a potential";
}
