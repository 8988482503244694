using System.Text.Json;

namespace GpuBim.Tests;

/// <summary>A scene and its solution from the files in Reference/, which were computed independently of this project.</summary>
internal sealed record ReferenceCase(string Name, Solution Expected, ErrorEstimate Uncertainty, double? Separation)
{
    public Scene Scene => Expected.Scene;

    public static IEnumerable<JsonElement> Read(string file)
    {
        string path = Path.Combine(AppContext.BaseDirectory, "Reference", file + ".json");
        return JsonDocument.Parse(File.ReadAllText(path)).RootElement.GetProperty("cases").EnumerateArray();
    }

    /// <summary>The cases of axial, oblique or general.</summary>
    public static IEnumerable<ReferenceCase> All(params string[] files) => files.SelectMany(Read).Select(From);

    public static ReferenceCase Named(string name) => All("axial", "oblique", "general").Single(c => c.Name == name);

    public static Solution SolutionOf(Scene scene, JsonElement values, Method method)
    {
        JsonElement phi = values.GetProperty("potentialMatrix");
        Vector3D[] Vectors(string key) => [.. values.GetProperty(key).EnumerateArray().Select(VectorOf)];
        return new(
            scene, method, new(scene.Bodies.Count, (i, j) => phi[i][j].GetDouble()), Vectors("forces"), Vectors("torques"));
    }

    public static Scene SceneOf(JsonElement scene) => new(scene.GetProperty("bodies").EnumerateArray().Select(BodyOf));

    public static SpheroidSpherePair PairOf(JsonElement pair) =>
        new(Number(pair, "kappa"), Number(pair, "gamma"), Number(pair, "psiDegrees"));

    public static double Number(JsonElement parent, string key) => parent.GetProperty(key).GetDouble();

    private static ReferenceCase From(JsonElement item)
    {
        JsonElement stated = item.GetProperty("uncertainty");
        var uncertainty = new ErrorEstimate(stated[0].GetDouble(), stated[1].GetDouble());
        if (!item.TryGetProperty("pair", out JsonElement given))
        {
            Scene general = SceneOf(item.GetProperty("scene"));
            return new(item.GetProperty("name").ToString(), SolutionOf(general, item, Method.Bim), uncertainty, null);
        }

        (SpheroidSpherePair pair, double separation) = (PairOf(given), Number(given, "separation"));
        JsonElement charges = given.GetProperty("charges");
        Scene scene = pair.At(separation, charges[0].GetDouble(), charges[1].GetDouble());
        string name = FormattableString.Invariant(
            $"kappa {pair.Kappa}, gamma {pair.Gamma:G3}, psi {pair.PsiDegrees}, s {separation:0e0}");
        return new(name, SolutionOf(scene, item, Method.Bim), uncertainty, separation);
    }

    private static Conductor BodyOf(JsonElement body)
    {
        Shape shape = body.GetProperty("shape").GetString() switch
        {
            "sphere" => new Sphere(Number(body, "radius")),
            "spheroid" => new Spheroid(Number(body, "a"), Number(body, "kappa")),
            _ => EllipsoidOf(VectorOf(body.GetProperty("semiAxes"))),
        };
        Rotation? orientation = body.TryGetProperty("axis", out JsonElement axis) ? Rotation.ZTo(VectorOf(axis)) : null;
        return new(shape, VectorOf(body.GetProperty("center")), orientation, Number(body, "charge"));
    }

    private static Ellipsoid EllipsoidOf(Vector3D semiAxes) => new(semiAxes.X, semiAxes.Y, semiAxes.Z);

    private static Vector3D VectorOf(JsonElement v) => new(v[0].GetDouble(), v[1].GetDouble(), v[2].GetDouble());
}
