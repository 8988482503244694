using GpuBim.Plots.Bodies;
using SkiaSharp;

namespace GpuBim.Tests.Plots;

/// <summary>The parts of a picture of a scene, on made-up squares.</summary>
public class ViewTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheNearerSurfaceHidesTheFartherInEitherOrder(bool reversed)
    {
        Facet[] facets = [Square(0, z: 1, half: 1, density: 1), Square(1, z: 0, half: 2, density: -1)];
        var panel = new SKSize(40, 40);
        Camera camera = new Camera(Vector3D.UnitZ).Framing([new(-2, -2, 0), new(2, 2, 1)], panel);
        using SKBitmap picture = new DepthBuffer(reversed ? Enumerable.Reverse(facets) : facets, camera, panel)
            .Shade((_, density) => new ChargeColors(1).Of(density));
        SKColor At(double share) => picture.GetPixel((int)(share * picture.Width), picture.Height / 2);
        Assert.Equal((0, true, true), (At(0.02).Alpha, At(0.2).Blue > At(0.2).Red, At(0.5).Red > At(0.5).Blue));
    }

    [Fact]
    public void ASingularEdgeDoesNotSetTheRangeOfColors() =>
        Assert.Equal(3, ChargeColors.For([Square(0, 0, half: 1, density: -2.5), Square(0, 0, half: 0.1, density: 1e4)]).Limit);

    private static Facet Square(int body, double z, double half, double density)
    {
        Vector3D[] corners = [new(-half, -half, z), new(half, -half, z), new(half, half, z), new(-half, half, z)];
        Vertex[] vertices = Array.ConvertAll(corners, corner => new Vertex(corner, Vector3D.UnitZ, density));
        return new(body, vertices, new(0, 0, z), Vector3D.UnitZ, 4 * half * half, density);
    }
}
