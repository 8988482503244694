using System.IO.Compression;
using System.Text;
using GpuBim.Tests.Cli;
using static GpuBim.Tests.Files.BodyFiles;

namespace GpuBim.Tests.Files;

/// <summary>
/// Scenes whose bodies are the atoms of a dump. LAMMPS (22 Jul 2025) wrote the example, in its units "micro": three atoms that
/// start at (1, 4, 0), (3, 8, 2) and (5.5, 6.5, 5), and move by (1, 0, 0.75) in each step through a tilted periodic box.
/// </summary>
public class LammpsDumpTests
{
    private const string Computes = """
        "c_shape[1]": "shapex", "c_shape[2]": "shapey", "c_shape[3]": "shapez",
        "c_q[1]": "quatw", "c_q[2]": "quati", "c_q[3]": "quatj", "c_q[4]": "quatk"
        """;

    private const string Named = $$""" "columns": { {{Computes}} } """;

    private const string Upright = "BOX BOUNDS ff ss fm\n-1 3\n0 8\n2 18";

    private static readonly string Example = File.ReadAllText(ToolRun.Example("ellipsoids.dump"));

    [Fact]
    public void TheAtomsAreThoseThatLammpsWasGiven()
    {
        // It was given "set atom 1 shape 3 1 1" and "set atom 1 quat 0 0 1 30", and wrote the atoms in falling order.
        Scene scene = Read(Example, $""" "frame": 1, {Named} """);
        Assert.Equal([("1", 1), ("2", -2), ("3", 0.5)], scene.Bodies.Select(body => (body.Name, body.Charge)));
        Assert.Equal(new(1.5, 0.5, 0.5), ((Ellipsoid)scene.Bodies[0].Shape).SemiAxes);
        AssertNear(new(Math.Sqrt(0.75), 0.5, 0), scene.Bodies[0].Orientation.X, 1e-11);
        Assert.IsType<Sphere>(scene.Bodies[2].Shape);
        Assert.Contains("periodic images are not summed", Assert.Single(Warnings(scene)));
    }

    [Theory]
    [InlineData("", 6, 3.5, -1.5)]
    [InlineData("s", 6, 3.5, -1.5)]
    [InlineData("u", 7.5, 6.5, 6.5)]
    [InlineData("su", 7.5, 6.5, 6.5)]
    public void EveryKindOfCoordinatesGivesThePlaceInTheLastFrame(string suffix, double x, double y, double z)
    {
        // The third atom has left through the top, and so is wrapped by the edge (1.5, 3, 8).
        string chosen = $$""" "columns": { "x{{suffix}}": "x", "y{{suffix}}": "y", "z{{suffix}}": "z", {{Computes}} } """;
        Scene scene = Read(Example, chosen);
        AssertNear(new(3, 4, 1.5), scene.Bodies[0].Center, 1e-10);
        AssertNear(new(x, y, z), scene.Bodies[2].Center, 1e-10);
    }

    [Theory]
    [InlineData(Upright, 1, 2, 14)]
    [InlineData("BOX BOUNDS xy xz yz ff ff ff\n-5 5 2\n-4 8 -4\n2 18 -4", -1.5, -1, 14)]
    [InlineData("BOX BOUNDS abc origin ff ff ff\n4 2 0 10\n-4 8 0 20\n0 4 8 30", 11, 26, 36)]
    public void ScaledCoordinatesRunAlongTheEdgesOfTheBox(string box, double x, double y, double z)
    {
        Scene scene = Read(Frame(box, "id zs ys xs diameter", "7 0.75 0.25 0.5 3"));
        Assert.Equal((new(x, y, z), 1.5), (scene.Bodies[0].Center, scene.Bodies[0].Shape.OuterRadius));
        Assert.Empty(Warnings(scene));
    }

    [Fact]
    public void ASceneWithUnitsConvertsThoseOfTheDump()
    {
        Conductor body = Read(Example, $""" "timestep": 1, {Named} """, """ "lengthUnit": "nm" """).Bodies[0];
        AssertNear(new(2000, 4000, 750), body.Center, 1e-11);
        Assert.Equal(1500, body.Shape.OuterRadius, 1e-11);
        Assert.Equal(1e-12, body.Charge);
    }

    [Theory]
    [InlineData("x y z radius q", "0 0 0 1 1", "its charges are read in coulombs")]
    [InlineData("x y z radius c_charge", "0 0 0 1 1", "no column is known as the charge")]
    [InlineData("x y z shapex shapey shapez c_1 c_2 c_3 c_4 potential", "0 0 0 3 1 1 1 0 0 0 1", "the bodies are not turned")]
    public void WhatMayHaveBeenMeantOtherwiseIsWarnedOf(string columns, string atom, string expected) => Assert.Contains(
        expected, Assert.Single(Warnings(Read(Frame(Upright, columns, atom), keys: """ "lengthUnit": "m" """))));

    [Fact]
    public void GzipAndWideTextAreReadToo()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Example));
        }

        Assert.All(
            [packed.ToArray(), Encoding.Unicode.GetBytes(Example.ReplaceLineEndings("\r\n"))],
            bytes => Assert.Equal(new(3, 4, 1.5), Read(bytes, Named).Bodies[0].Center));
    }

    [Fact]
    public void ADumpThatIsStillBeingWrittenGivesOnlyItsWholeFrames()
    {
        string cut = Example[..(Example.TrimEnd().LastIndexOf('\n') + 1)];
        Assert.Contains("ends within frame 3; choose a frame up to 2", Refusal(cut, Named));
        Assert.Contains("has 22 columns, and this line has 3", Refusal(cut + "1 1 3", Named));
        Assert.Equal(new(2, 4, 0.75), Read(cut, $""" "frame": 2, {Named} """).Bodies[0].Center);
    }

    [Theory]
    [InlineData("ATOMS\n1", "ATOMS\n4000000000000", "line 4: there are more bodies than")]
    [InlineData("ATOMS\n1", "ATOMS\n0", "line 10: \"0 0 0 1\" stands where")]
    [InlineData("ATOMS\n1", "ENTRIES\n1", "line 3: \"ITEM: NUMBER OF ENTRIES\" stands where")]
    [InlineData("x y z", "x y zs", "line 9: the atoms have no three coordinates of one kind")]
    [InlineData("-1 3", "-1", "line 6: a line of this box needs 2 numbers")]
    [InlineData("0 0 0 1", "0 -nan 0 1", "line 10: \"y\" is \"-nan\", which is not")]
    public void AFaultIsNamedWithItsLine(string good, string bad, string expected) =>
        Assert.Contains(expected, Refusal(Frame(Upright, "x y z radius", "0 0 0 1").Replace(good, bad)));

    [Fact]
    public void AFrameThatIsNotThereIsRefusedWithThoseThatAre() => Assert.Contains(
        "no timestep 5; choose one of the frames 1 to 3, at timesteps 0 to 2", Refusal(Example, """ "timestep": 5 """));

    internal static string Frame(string box, string columns, string atom) =>
        $"ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n1\nITEM: {box}\nITEM: ATOMS {columns}\n{atom}\n";
}
