using GpuBim.Files;
using GpuBim.Plots.Bodies;
using GpuBim.Plots.Gaps;

namespace GpuBim.Tests.Plots;

/// <summary>The close view of a gap. Across a narrow one the field is that of a plate capacitor, so σ = ΔV/(4πh).</summary>
public class GapSectionTests
{
    [Fact]
    public void TheNarrowestGapIsFoundAndAWideOneIsNot()
    {
        var large = new Conductor(new Sphere(2));
        var near = new Conductor(new Sphere(1), new(3.01, 0, 0));
        NarrowGap gap = NarrowGap.In(new Scene(near, new Conductor(new Sphere(1), new(0, 3.1, 0)), large))!;
        Assert.Equal((2, 0), (gap.Lower, gap.Upper));
        Assert.Equal(0, (gap.Point - new Vector3D(2, 0, 0)).Length, 1e-9);
        Assert.Null(NarrowGap.In(new Scene(large, new Conductor(new Sphere(1), new(4, 0, 0)))));
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(Method.Axial, 1e-10)]
    [InlineData(Method.Bim, 1e-6)]
    public void BetweenSpheresTheProfileIsThatOfTheLocalWidth(Method method, double width)
    {
        var first = new Conductor(new Sphere(1), potential: 1);
        var second = new Conductor(new Sphere(1), potential: 0) { Beside = Beside.AtGap(first, new(1, 2, 2), width) };
        GapSection section = Cut(new Scene(first, second), method, tolerance: 1e-6);

        // The local width is ℓ + s², which is ten times the least at s = 3√ℓ.
        Assert.Equal(3, section.End / Math.Sqrt(width), 0.1);
        Assert.All([-2, 0, 1], (int step) =>
        {
            double expected = 1 / (4 * Math.PI * width * (1 + step * step));
            Assert.Equal(1, section.LowerAt(step * Math.Sqrt(width))!.Value.Density / expected, 0.03);
            Assert.Equal(-1, section.UpperAt(step * Math.Sqrt(width))!.Value.Density / expected, 0.03);
        });
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void AFlatGapIsCutThroughItsMiddleFromEndToEnd()
    {
        var box = new Box(2, 1, 1);
        var scene = new Scene(new Conductor(box, new(5, 7, 0.501), potential: 1)) { GroundPlane = 0 };
        GapSection section = Cut(scene, Method.Bim, tolerance: 1e-2);
        Assert.Equal(0, (section.Origin - new Vector3D(5, 7, 0)).Length, 0.05);
        Assert.Equal(2, section.End - section.Start, 0.05);
        Assert.Equal(1, section.UpperAt(0.5)!.Value.Density * 4 * Math.PI * 1e-3, 0.02);
    }

    private static GapSection Cut(Scene scene, Method method, double tolerance)
    {
        Solution solution = Electrostatics.Solve(scene, method, new() { Tolerance = tolerance });
        return GapSection.Through(NarrowGap.In(scene)!, scene, new Skin(TileMesh.Of(solution), scene).Facets)!;
    }
}
