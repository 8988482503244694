namespace GpuBim.Files;

/// <summary>Places the bodies of a scene file that have the key "beside", each after the body that it names.</summary>
/// <param name="bodies">The bodies as they were read, without regard to that key.</param>
/// <param name="groundPlane">The z of the scene's ground plane, if it has one.</param>
/// <param name="ignoresGaps">Whether any gap will do, so that the one in the file may be zero or left out.</param>
internal sealed class BesideFormat(
    IReadOnlyList<(Conductor Body, JsonFields Fields)> bodies, double? groundPlane, bool ignoresGaps)
{
    private const string Ground = "ground";
    private const string Example = """{ "body": 1, "direction": [1, 0, 0], "gap": 1e-3 }""";

    private readonly ILookup<string?, int> named =
        bodies.Index().ToLookup(entry => entry.Item.Body.Name, entry => entry.Index, StringComparer.OrdinalIgnoreCase);

    public static IReadOnlyList<string> Keys { get; } = ["body", "direction", "gap", "separation"];

    /// <summary>Returns the bodies in their places.</summary>
    /// <exception cref="InvalidInputException">A "beside" is wrong, or some of them form a circle.</exception>
    public Conductor[] PlaceAll()
    {
        JsonFields?[] besides =
            [.. bodies.Select(body => body.Fields.Optional("beside")?.Fields(Example).Allow("\"beside\"", Keys))];
        int?[] neighbours = [.. besides.Select(beside => beside is null ? null : NeighbourIn(beside))];
        Conductor[] placed = [.. bodies.Select(body => body.Body)];
        foreach (int body in InOrder(neighbours).Where(body => besides[body] is not null))
        {
            JsonFields fields = besides[body]!;
            Beside beside = neighbours[body] is int other ? ByBody(body, fields, placed[other]) : ByGround(body, fields);
            placed[body] = fields.Place.Check(() => placed[body].With(beside));
        }

        return placed;
    }

    /// <summary>Returns the bodies in an order in which each comes after its neighbour.</summary>
    private List<int> InOrder(int?[] neighbours)
    {
        ILookup<int?, int> followers = Enumerable.Range(0, bodies.Count).ToLookup(body => neighbours[body]);
        List<int> order = [.. followers[null]];
        for (int next = 0; next < order.Count; next++)
        {
            order.AddRange(followers[order[next]]);
        }

        if (order.Count == bodies.Count)
        {
            return order;
        }

        int stuck = Enumerable.Range(0, bodies.Count).Except(order).First();
        string fault = neighbours[stuck] == stuck ? "names the body itself" : "leads into a circle of bodies beside each other";
        Place place = bodies[stuck].Fields.Optional("beside")!.Place;
        throw place.Error($"\"beside\" {fault}; start from a body that has a \"center\".");
    }

    /// <summary>Returns the index of the body that is named, or null for the ground plane.</summary>
    private int? NeighbourIn(JsonFields beside)
    {
        JsonInput input = beside.Required("body", "1");
        string word = input.Text().Trim();
        bool isNumber = int.TryParse(word, out int number);
        bool isGround = word.Equals(Ground, StringComparison.OrdinalIgnoreCase);
        int[] alike = isNumber && input.Kind == JsonKind.Bare ? [] : [.. named[word]];
        int[] matches = Array.FindAll(alike, body => bodies[body].Body.Name == word) is [_, ..] exact ? exact : alike;
        return matches switch
        {
            [int body] when isGround && groundPlane is not null =>
                throw input.Place.Error($"both body {body + 1} and the plane are called \"{Ground}\"; rename the body."),
            [int body] => body,
            [int first, int second, ..] => throw input.Place.Error(
                $"bodies {first + 1} and {second + 1} are both named {Wording.Quote(word)}; give the number of one."),
            _ when isGround => groundPlane is not null
                ? null
                : throw input.Place.Error("the scene has no ground plane; add one, as in \"groundPlane\": { \"z\": 0 }."),
            _ when isNumber && number >= 1 && number <= bodies.Count => number - 1,
            _ => throw input.Place.Error($"there is no body {Wording.Quote(word)}; {Cure(word)}"),
        };
    }

    private string Cure(string word)
    {
        string[] names = [.. named.Select(group => group.Key).OfType<string>(), .. groundPlane is null ? [] : new[] { Ground }];
        return Wording.Nearest(word, names) is string meant
            ? $"did you mean {Wording.Quote(meant)}?"
            : $"give the name of a body, its number from 1 to {bodies.Count}, or \"{Ground}\".";
    }

    private Beside ByBody(int body, JsonFields beside, Conductor neighbour)
    {
        if (bodies[body].Fields.Optional("center") is JsonInput center)
        {
            throw center.Place.Error("the body has both a \"center\" and a \"beside\", which sets its centre; keep one.");
        }

        JsonInput input = beside.Required("direction", "[1, 0, 0]");
        Vector3D direction = input.Vector(Require.Finite);
        double distance = Distance(body, beside);
        return input.Place.Check(() => beside.Optional("separation") is null
            ? Beside.AtGap(neighbour, direction, distance)
            : Beside.AtSeparation(neighbour, direction, distance));
    }

    private Beside ByGround(int body, JsonFields beside) => beside.Optional("direction") is JsonInput direction
        ? throw direction.Place.Error(
            "a body beside the ground lies above it; leave out \"direction\", and give x and y in \"center\".")
        : Beside.AboveGround(groundPlane!.Value, Distance(body, beside));

    private double Distance(int body, JsonFields beside)
    {
        JsonInput? separation = beside.Optional("separation");
        if (separation is not null && beside.Optional("gap") is not null)
        {
            throw separation.Place.Error("\"beside\" has both a \"gap\" and a \"separation\"; keep one.");
        }

        return ignoresGaps
            ? bodies[body].Body.Shape.InnerRadius
            : (separation ?? beside.Required("gap", "1e-3")).Number(Require.Positive);
    }
}
