using System.Text;
using GpuBim.Campaigns;
using static GpuBim.Tests.Files.BodyFiles;

namespace GpuBim.Tests.Files;

/// <summary>Scenes whose bodies are the rows of a CSV file.</summary>
public class CsvBodiesTests
{
    private const string Points = "type,x,y,z\n1,0,0,0\n2,5,0,0\n3,0,5,0\n";

    [Theory]
    [InlineData("x,y,z,radius,charge\n0,0,0,0.5,1\n1500.25,-2,3,1,-1e-3")]
    [InlineData("\uFEFFX;Y;Z;Radius;Charge\r\n0;0;0;0,5;1\r\n1500,25;-2;3;1;-1,00E-03\r\n;;;;\r\n")]
    [InlineData("sep=;\nPacking \"7, dense\n\nq;r;z;y;x;;\n1;0.5;0;0;0;;\n;;;;;;\n\u22121e-3;1;3;-2;1500.25;;\n")]
    [InlineData("\"x\",\"y\",\"z\",\"diameter\",\"q\"\r0,0,0,1,1\r\"1500,25\",\"-2\",\"3\",\"2\",\"-0,001\"\r")]
    [InlineData("# x y z r q\n  0 0 0   0.5 1\n# a 5\" gap\n1.50025e+03 -2 3 1 -1e-3\n")]
    [InlineData("\tPosition.X\tpos y\tcenter_z\ta\tb\tc\tq\n0\t0\t0\t0\t.5\t.5\t.5\t+1\n1\t1500.25\t-2\t3\t1\t1\t1\t-.001\n")]
    public void EveryDialectGivesTheSameBodies(string text) => Assert.All([Encoding.UTF8, Encoding.Unicode], encoding =>
    {
        Scene scene = Read(encoding.GetBytes(text));
        Assert.Equal(
            [(default, 0.5, 1), (new Vector3D(1500.25, -2, 3), 1, -1e-3)],
            scene.Bodies.Select(body => (body.Center, Assert.IsType<Sphere>(body.Shape).Radius, body.Charge)));
        Assert.Empty(Warnings(scene));
    });

    [Fact]
    public void AQuaternionTurnsTheBodysAxesIntoTheScenes()
    {
        // A third of a turn about (1, 1, 1) takes x to y, y to z and z to x.
        Conductor body = Read("x,y,z,shapex,shapey,shapez,qx,qy,qz,qw\n0,0,0,6,4,2,0.5,0.5,0.5,0.5").Bodies[0];
        Assert.Equal(new(3, 2, 1), Assert.IsType<Ellipsoid>(body.Shape).SemiAxes);
        AssertNear(Vector3D.UnitY, body.Orientation.X);
        AssertNear(Vector3D.UnitZ, body.Orientation.Y);
    }

    [Fact]
    public void AQuaternionFollowsTheAxisOfTheTemplate()
    {
        const string Rod = """ "each": { "shape": "capsule", "radius": 1, "length": 4, "axis": [1, 0, 0] } """;
        AssertNear(Vector3D.UnitY, Read("x,y,z,qw,qx,qy,qz\n0,0,0,0.7071,0,0,0.7071", Rod).Bodies[0].Orientation.Z);
    }

    [Fact]
    public void TypesReplaceWhatEachHasAndListedBodiesComeFirst()
    {
        const string Templates = """
            "scale": 2, "each": { "shape": "sphere", "radius": 1, "charge": 3 },
            "types": { "2": { "potential": 7 }, "3": { "shape": "sphere", "radius": 2 } }
            """;
        Scene scene = Read(Points, Templates, """ "bodies": [{ "shape": "sphere", "radius": 4, "center": [0, 0, 9] }] """);
        Assert.Equal(
            [(4, 9, 0, null), (1, 0, 3, null), (1, 10, 0, 7), (2, 10, 3, null)],
            scene.Bodies.Select(body => (body.Shape.OuterRadius, body.Center.Length, body.Charge, body.Potential)));
    }

    [Fact]
    public void UnitsInHeadingsMustBeTheScenesOrBeConverted()
    {
        const string Text = "x (\u00B5m),y (\u00B5m),z [um],r (um),q (fC)\n1000,0,0,500,2";
        Assert.Contains("states a unit, but the scene has no units", Refusal(Text));
        Assert.Contains("would be read in mm", Refusal(Text, keys: """ "lengthUnit": "mm" """));
        Assert.Contains("would be read in C", Refusal(Text, keys: """ "lengthUnit": "um" """));
        Conductor body = Read(Text, """ "scale": 1e-3, "chargeScale": 1e-15 """, """ "lengthUnit": "mm" """).Bodies[0];
        Assert.Equal((1, 0.5, 2e-15), (body.Center.X, body.Shape.OuterRadius, body.Charge));
    }

    [Fact]
    public void AnUnknownColumnIsWarnedOfInTheSolutionUntilTheSceneNamesIt()
    {
        const string Text = "x,y,z,r,chrage\n0,0,0,1,2\n9,0,0,1,2";
        Assert.Contains("\"chrage\"", Assert.Single(Electrostatics.Solve(Read(Text), Method.Exact).Warnings));
        Assert.Empty(Warnings(Read(Text, """ "columns": { "chrage": null } """)));
        Assert.Equal([2, 2], Read(Text, """ "columns": { "chrage": "charge" } """).Charges);
    }

    [Theory]
    [InlineData("0,0,0,1", "", "no line names the columns x, y and z")]
    [InlineData("x,y,z,r\n", "", "line 1: there is no row")]
    [InlineData("x,y,z,r\n0,0,0,1,5", "", "line 2: the header has 4 columns, and this row has 5")]
    [InlineData("title\nx,y,z,r,q\n\n0,0,0,1", "", "line 4: the header has 5 columns, and this row has 4")]
    [InlineData("x;y;z;r\n1,500;0;0;1", "", "\"x\" is \"1,500\", which has a decimal comma or a thousands")]
    [InlineData("x;y;z;r\n1.500;0;0;0,5", "", "\"r\" is \"0,5\", which has a decimal comma")]
    [InlineData("x,y,z,r,name\n0,0,0,1,5\" ball\n9,0,0,1,6\" ball", "", "line 2: a quote is not closed")]
    [InlineData("id,x,y,z,r\n1,9,0,0,1\n2,20,0,0,1\nTotal,29,0,0,2", "", "line 4: the row \"Total\" seems to sum up")]
    [InlineData("x,y,z,r\n0,,0,1", "", "\"y\" is empty")]
    [InlineData("x,y,z,r\n0,0,#N/A,1", "", "\"z\" is \"#N/A\", which is not a number")]
    [InlineData("x,y,z,r\n#N/A,0,0,1", "", "\"x\" is \"#N/A\", which is not a number")]
    [InlineData("x,y,z,diameter\n0,0,0,-1", "", "\"diameter\" is -1; give a positive")]
    [InlineData("x,y,z,r,radius\n0,0,0,1,1", "", "both give \"radius\"")]
    [InlineData("x,y,z,r,diameter\n0,0,0,1,2", "", "\"r\" and \"diameter\" give one size")]
    [InlineData("x,y,z,r,length\n0,0,0,1,2", "", "\"length\" is no size of a sphere")]
    [InlineData("x,y,z,a,b\n0,0,0,1,2", "", "there is no \"c\"")]
    [InlineData("x,y,z,r,q\n0,0,0,1,", "", "neither a charge nor a potential")]
    [InlineData("x,y,z,r,q,potential\n0,0,0,1,1,1", "", "both a charge and a potential")]
    [InlineData("x,y,z,a,b,c,axisx,axisy,axisz\n0,0,0,3,2,1,1,0,0", "", "only a body of revolution")]
    [InlineData("x,y,z,a,b,c,qw,qx,qy,qz\n0,0,0,3,2,1,30,0,0,1", "", "the quaternion has the norm 30.02")]
    [InlineData("x,y,z,r\n0,0,0,1\n9,0,0,1\n\n1.5,0,0,1", "", "lines 2 and 5: body 1 and body 3 overlap by a depth of 0.5")]
    [InlineData("x,y,z,r,gpubimCsv\n0,0,0,1,2", "", "of version 2")]
    [InlineData("x,y,z,r,lengthUnit\n0,0,0,1,mm", "", "add \"lengthUnit\": \"mm\"")]
    [InlineData("x,y,z,r,lengthUnit\n0,0,0,1,mm\n9,0,0,1,cm", "", "line 3: the body is in cm")]
    [InlineData(Points, "", "line 2: the body has no size")]
    [InlineData("x,y,z,r\n0,0,0,1", """ "each": { "shape": "sphere", "radius": 2 } """, "both the column \"r\" and the scene")]
    [InlineData("x,y,z,r,q\n0,0,0,1,0", """ "each": { "charge": 2 } """, "both the column \"q\" and the scene")]
    [InlineData("x,y,z,r,type\n0,0,0,1,2", """ "types": { "1": { "charge": 2 } } """, "no entry for the type \"2\"")]
    [InlineData("x,y,z,r\n0,0,0,1", """ "columns": { "Q1": "charge" } """, "there is no column \"Q1\"")]
    [InlineData("x,y,z,r\n0,0,0,1", """ "frame": 2 """, "has no frames")]
    public void AFaultIsNamedWithItsLine(string text, string options, string expected) =>
        Assert.Contains(expected, Refusal(text, options));

    [Fact]
    public void ACampaignRefusesBodiesFromAFile() => Assert.Contains(
        "takes no \"bodiesFrom\"",
        Assert.Throws<InvalidInputException>(() => CampaignFile.Parse("""
            { "task": "solve", "scene": { "bodies": [], "bodiesFrom": "a.csv" }, "parameters": { "s": 1 } }
            """)).Message);

    [Fact]
    [Trait("Category", "Slow")]
    public void AHundredThousandBodiesAreReadAndOneOverlapAmongThemIsFound()
    {
        IEnumerable<string> rows =
            Enumerable.Range(0, 100_000).Select(k => $"{3 * (k % 50)},{3 * (k / 50 % 50)},{3 * (k / 2500)},1\n");
        string text = "x,y,z,r\n" + string.Concat(rows);
        Assert.Equal(new(147, 147, 117), Read(text).Bodies[99_999].Center);
        Assert.Contains("body 100000 and body 100001 overlap", Refusal(text + "148,148,118,1"));
    }
}
