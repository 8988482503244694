namespace GpuBim.Tests.Files;

/// <summary>Files that must be refused, with one line that names the place, the cause and the cure.</summary>
public class SceneFileErrorTests
{
    private const string Ball = """{ "shape": "sphere", "radius": 1 }""";

    [Theory]
    [InlineData(""" "shape": "sphere", "raduis": 1 """, "unknown key \"raduis\" for a sphere; did you mean \"radius\"?")]
    [InlineData(""" "shap": "sphere", "radius": 1 """, "unknown key \"shap\" for a body; did you mean \"shape\"?")]
    [InlineData(""" "shape": "ellipsoid", "semi_axes": [1, 2, 3] """, "did you mean \"semiAxes\"?")]
    [InlineData(""" "shape": "spheroid", "a": 1, "b": 2 """, "unknown key \"b\" for a spheroid; use a, kappa, axis,")]
    [InlineData(""" "shape": "sphere", "radius": 1, "potential": 1, "charge": 0 """, "both a \"charge\" and a \"potential\"")]
    [InlineData(""" "shape": "torus", "majorRadius": 1, "minorRadius": 2 """, "cuts itself")]
    [InlineData(""" "shape": "prism", "sides": 5.5, "radius": 1, "length": 1 """, "\"sides\" is 5.5; give a whole number")]
    [InlineData(""" "shape": "prism", "sides": 2, "radius": 1, "length": 1 """, "the prism has 2 sides")]
    [InlineData(""" "shape": "mesh", "file": "absent.stl" """, "absent.stl: there is no such file")]
    [InlineData(""" "shape": "ellipsoid", "semiAxes": [1, 2, 3], "axis": [1, 0, 0] """, "unknown key \"axis\" for an ellipsoid")]
    [InlineData(""" "shape": "ellipsoid", "semiAxes": [1, 2, 3], "rotation": { "degree": 1 } """, "did you mean \"degrees\"?")]
    [InlineData(""" "shape": "sphere", "radius": 1, "Radius": 2 """, "\"Radius\" is repeated, after line 3; keep one \"radius\"")]
    [InlineData(""" "shape": "sphere", "center": [0, 0, 5], "centre": [0, 0, 6] """, "\"centre\" is repeated")]
    [InlineData(""" "shape": "elipsoid" """, "\"shape\" is \"elipsoid\", which is unknown; did you mean \"ellipsoid\"?")]
    [InlineData(""" "shape": "cone" """, "use sphere, spheroid, ellipsoid, torus, capsule, cylinder, box, prism, disc,")]
    [InlineData(""" "radius": 1 """, "\"shape\" is missing")]
    [InlineData(""" "shape": "spheroid", "a": 1 """, "\"kappa\" is missing")]
    [InlineData(""" "shape": "sphere", "radius": 0 """, "\"radius\" is 0; give a positive, finite number")]
    [InlineData(""" "shape": "sphere", "radius": NaN """, "\"radius\" is \"NaN\", which is not finite")]
    [InlineData(""" "shape": "sphere", "radius": 1e999 """, "\"radius\" is \"1e999\", which is not finite")]
    [InlineData(""" "shape": "sphere", "radius": "1 mm" """, "\"radius\" is \"1 mm\", which is not a number")]
    [InlineData(""" "shape": "sphere", "radius": [1] """, "\"radius\" is a list; give a number")]
    [InlineData(""" "shape": "sphere", "radius": 1, "charge": null """, "\"charge\" is \"null\", which is not a number")]
    [InlineData(""" "shape": "sphere", "radius": 1, "center": [5, 0] """, "\"center\" has 2 items; give three numbers")]
    [InlineData(""" "shape": "spheroid", "a": 1, "kappa": -4 """, "\"kappa\" is -4; give a positive")]
    [InlineData(""" "shape": "spheroid", "a": 1e30, "kappa": 1e-30 """, "a semi-axis is 1E+60")]
    [InlineData(""" "shape": "ellipsoid", "semiAxes": [1, -1, 1] """, "an item of \"semiAxes\" is -1; give a positive")]
    [InlineData(
        """ "shape": "spheroid", "a": 1, "kappa": 4, "axis": [0, 0, 0] """, "the axis is (0, 0, 0), which has no direction")]
    public void ABadBodyIsNamedWithItsLine(string members, string expected)
    {
        string message = Refusal($"{{ \"bodies\": [\n{Ball},\n{{ \"name\": \"B\", {members} }} ] }}");
        Assert.StartsWith("line 3, body 2 (\"B\"): ", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("\"charge\": 0,5")]
    [InlineData("\"charge\": -0,5e-3, \"name\": \"x\"")]
    [InlineData("\"charge\": 1.000,5")]
    [InlineData("\"charge\": \"0,5\"")]
    [InlineData("\"charge\": \"1,500\"")]
    [InlineData("\"center\": [0,5, 1]")]
    [InlineData("\"center\": [1, -0,5]")]
    [InlineData("\"center\": [0,5 ,1]")]
    [InlineData("\"center\": [0,5, 1, 2]")]
    [InlineData("\"center\": [0,5,1,2]")]
    [InlineData("\"center\": [0,05,1]")]
    [InlineData("\"center\": [0,5; 1; 2]")]
    [InlineData("\"center\": [0,5 1 2]")]
    [InlineData("\"center\": [\"0,5\", 1, 2]")]
    public void ADecimalCommaIsRefusedByName(string member) =>
        Assert.Matches(
            "^line 1, .*decimal comma", Refusal($$"""{ "bodies": [{ "shape": "sphere", "radius": 1, {{member}} }] }"""));

    [Theory]
    [InlineData(" \n", "there is nothing to read")]
    [InlineData("bodies: []", "line 1, column 1: found \"b\"")]
    [InlineData("[]", "line 1: the top level is a list; give an object")]
    [InlineData("{}", "line 1: \"bodies\" is missing")]
    [InlineData("{ \"bodies\": [] }", "line 1: the scene has no bodies")]
    [InlineData("{ \"bodies\": [1] }", "line 1, body 1: this is \"1\"; give an object")]
    [InlineData("{ \"bodies\": [\n{}\n{} ] }", "line 3, column 1: found \"{\", which is not valid JSON here; write a comma")]
    [InlineData("{ \"bodies\": [\n{}", "the text ends where a comma, or the ] that closes the [ of line 1 should follow")]
    [InlineData("{ \"bodies\" [] }", "a colon after the key \"bodies\"")]
    [InlineData("{ \"bodies: [\n] }", "line 1, column 13: a quote is not closed")]
    [InlineData("{ bodies: [] }", "a key must be in double quotes")]
    [InlineData("{ 'bodies': [] }", "use straight double quotes")]
    [InlineData("{ “bodies”: [] }", "use straight double quotes")]
    [InlineData("{ \"C:\\data\": 1 }", "write \\\\ for a backslash")]
    [InlineData("{\n/* }", "line 2, column 1: this comment is not closed")]
    [InlineData("{}\n{}", "line 2, column 1: text follows the last closing bracket")]
    [InlineData("{ \"feild\": [0, 0, 1] }", "unknown key \"feild\" for a scene; did you mean \"field\"?")]
    [InlineData("{ \"novelty\": 1, \"version\": 2 }", "version 2, and this GpuBim reads up to version 1; update")]
    [InlineData("{ \"version\": 0.5 }", "there is no version \"0.5\"")]
    public void AMalformedFileIsRefusedWithItsCause(string text, string expected) => Assert.Contains(expected, Refusal(text));

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    [InlineData("\r\r\n")]
    public void LinesAreCountedWhicheverWayTheyEnd(string end)
    {
        using var file = new ScratchFile($"{{ // one{end}/* two{end}three */{end}\"bodys\": [] }}");
        Assert.Equal(
            $"{file.Path}, line 4: unknown key \"bodys\" for a scene; did you mean \"bodies\"?",
            Assert.Throws<InvalidInputException>(() => SceneFile.Load(file.Path)).Message);
    }

    [Theory]
    [InlineData("1.75", "overlap by a depth of 0.25")]
    [InlineData("2", "touch (depth 0")]
    public void BodiesInContactAreNamedWithBothLines(string distance, string expected) => Assert.StartsWith(
        $"lines 2 and 4: body 1 (\"and body 2\\n!\") and body 3 {expected}",
        Refusal($$"""
            { "bodies": [
                { "name": "and body 2\n!", "shape": "sphere", "radius": 1 },
                { "shape": "sphere", "radius": 1, "center": [9, 0, 0] },
                { "shape": "sphere", "radius": 1, "center": [0, 0, {{distance}}] } ] }
            """));

    [Fact]
    public void InputPastALimitIsRefusedByThatLimit()
    {
        Assert.Contains("deeper than the limit of 32", Refusal(new string('[', 100_000)));
        using var file = new ScratchFile("");
        using (FileStream stream = File.OpenWrite(file.Path))
        {
            stream.SetLength((256 << 20) + 1);
        }

        Assert.Contains("limit of 256 MiB", Assert.Throws<InvalidInputException>(() => SceneFile.Load(file.Path)).Message);
    }

    [Theory]
    [InlineData("absent.json", "absent.json: there is no such file")]
    [InlineData(".", ".: this is a folder")]
    [InlineData("", "\"\" is not a file name")]
    public void AnUnreadableFileIsBadInput(string path, string expected) =>
        Assert.StartsWith(expected, Assert.Throws<InvalidInputException>(() => SceneFile.Load(path)).Message);

    private static string Refusal(string text)
    {
        string message = Assert.Throws<InvalidInputException>(() => SceneFile.Parse(text)).Message;
        Assert.DoesNotContain(message, char.IsControl);
        return message;
    }
}
