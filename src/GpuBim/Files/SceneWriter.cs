using System.Globalization;
using System.Text.Json;
using GpuBim.Geometry.Meshes;

namespace GpuBim.Files;

/// <summary>
/// Writes a scene file that <see cref="SceneFile"/> reads back to the last bit. It serves the scenes that validation draws: they
/// have no length unit and no names, their rotations come from <see cref="Rotation.About"/>, and their meshes from polygons.
/// </summary>
internal static class SceneWriter
{
    /// <summary>Writes the scene, and beside it one OBJ file for each distinct mesh.</summary>
    /// <exception cref="IOException">A file cannot be written.</exception>
    /// <exception cref="NotSupportedException">The scene is not of the kind that this class serves.</exception>
    public static void Save(Scene scene, string path)
    {
        if (scene.LengthUnit is not null || scene.Bodies.Any(body => body.Name is not null))
        {
            throw new NotSupportedException("A scene with a length unit or with named bodies cannot be written.");
        }

        Dictionary<MeshShape, string> meshFiles = SaveMeshes(scene, path);
        Dictionary<int, int> neighbours = Conductor.NeighboursIn(scene.Bodies).ToDictionary();
        IEnumerable<string> bodies = scene.Bodies.Select((body, i) => BodyText(
            body, neighbours.TryGetValue(i, out int other) ? BesideBody(body.Beside!, other) : Position(body, scene), meshFiles));
        List<string> members = ["\"version\": 1", $"\"bodies\": {ListText(bodies)}"];
        if (scene.Field != default)
        {
            members.Add(Member("field", scene.Field));
        }

        if (scene.GroundPlane is double z)
        {
            members.Add($"\"groundPlane\": {{ {Member("z", z)} }}");
        }

        if (scene.Probes.Count > 0)
        {
            members.Add($"\"probes\": {ListText(scene.Probes.Select(Text))}");
        }

        if (scene.AsksForPolarizability)
        {
            members.Add("\"polarizability\": true");
        }

        AtomicFile.WriteText(path, $"{{\n  {string.Join(",\n  ", members)}\n}}\n");
    }

    /// <summary>Writes the meshes, and returns the name of the file of each.</summary>
    private static Dictionary<MeshShape, string> SaveMeshes(Scene scene, string scenePath)
    {
        Dictionary<MeshShape, string> files = [];
        foreach (MeshShape mesh in MeshShape.Among(scene.Bodies.Select(body => body.Shape)).Distinct())
        {
            PolygonMesh polygons = mesh.Polygons ?? throw new NotSupportedException("A mesh from a file cannot be written.");
            string name = $"{Path.GetFileNameWithoutExtension(scenePath)}-mesh-{files.Count + 1}.obj";
            AtomicFile.WriteText(Path.Combine(Path.GetDirectoryName(scenePath) ?? "", name), ObjText(polygons));
            files.Add(mesh, name);
        }

        return files;
    }

    private static string ObjText(PolygonMesh mesh)
    {
        IEnumerable<string> vertices = mesh.Points.Select(point => $"v {Text(point.X)} {Text(point.Y)} {Text(point.Z)}\n");
        IEnumerable<string> faces = mesh.Faces.Select(face => $"f {string.Join(' ', face.Select(index => index + 1))}\n");
        return string.Concat(vertices.Concat(faces));
    }

    /// <summary>A gap that was given is written as such, since the centre holds it to fewer digits.</summary>
    private static string BesideBody(Beside beside, int neighbour)
    {
        string distance = Member(beside.IsSeparation ? "separation" : "gap", beside.Distance);
        return $"\"beside\": {{ {Member("body", neighbour + 1)}, {Member("direction", beside.Direction)}, {distance} }}";
    }

    private static string Position(Conductor body, Scene scene) => body.Beside?.GroundPlane is double z && z == scene.GroundPlane
        ? $"{Member("center", body.Center)}, \"beside\": {{ {Member("body", "ground")}, {Member("gap", body.Beside.Distance)} }}"
        : Member("center", body.Center);

    private static string BodyText(Conductor body, string position, Dictionary<MeshShape, string> meshFiles)
    {
        string source = body.Potential is double held ? Member("potential", held) : Member("charge", body.Charge);
        return ObjectText([.. ShapeMembers(body.Shape, meshFiles), position, .. RotationMembers(body.Orientation), source]);
    }

    private static string PartText(UnionPart part, Dictionary<MeshShape, string> meshFiles) =>
        ObjectText([.. ShapeMembers(part.Shape, meshFiles), Member("center", part.Center), .. RotationMembers(part.Orientation)]);

    private static string[] RotationMembers(Rotation orientation)
    {
        if (orientation == Rotation.Identity)
        {
            return [];
        }

        var turn = orientation.AxisAndAngle
            ?? throw new NotSupportedException("Only a rotation that was given by its axis and angle can be written.");
        return [$"\"rotation\": {ObjectText([Member("axis", turn.Axis), Member("degrees", turn.Degrees)])}"];
    }

    private static string ObjectText(string[] members) => $"{{ {string.Join(", ", members)} }}";

    private static string[] ShapeMembers(Shape shape, Dictionary<MeshShape, string> meshFiles) => shape switch
    {
        HollowShape hollow => [.. ShapeMembers(hollow.Solid, meshFiles), "\"hollow\": true"],
        UnionShape union =>
            [Member("shape", "union"), $"\"parts\": {ListText(union.Parts.Select(part => PartText(part, meshFiles)))}"],
        MeshShape mesh => [Member("shape", "mesh"), Member("file", meshFiles[mesh])],
        _ => [Member("shape", ShapeKeys.NameOf(shape)), .. ShapeKeys.SizesOf(shape).Select(Member)],
    };

    private static string ListText(IEnumerable<string> items) => $"[\n    {string.Join(",\n    ", items)}\n  ]";

    private static string Member(string key, string value) => $"\"{key}\": \"{JsonEncodedText.Encode(value)}\"";

    private static string Member(string key, double value) => $"\"{key}\": {Text(value)}";

    private static string Member((string Key, double[] Values) size) => size.Values is [double only]
        ? Member(size.Key, only)
        : $"\"{size.Key}\": [{string.Join(", ", size.Values.Select(Text))}]";

    private static string Member(string key, Vector3D value) => $"\"{key}\": {Text(value)}";

    private static string Text(Vector3D vector) => $"[{Text(vector.X)}, {Text(vector.Y)}, {Text(vector.Z)}]";

    private static string Text(double value) => value.ToString("r", CultureInfo.InvariantCulture);
}
