namespace GpuBim.Scenes;

/// <summary>Refuses bodies that do not lie clear of each other and of the ground plane.</summary>
internal static class Placement
{
    /// <summary>A gap below this fraction of the coordinates cannot be told from contact in double precision.</summary>
    private const double Touching = 1e-15;

    public static void RequireApart(Scene scene)
    {
        for (int j = 1; j < scene.Bodies.Count; j++)
        {
            for (int i = 0; i < j; i++)
            {
                RequireApart(scene, i, j);
            }
        }
    }

    public static void RequireAbove(Scene scene, double groundPlane)
    {
        foreach ((int i, Conductor body) in scene.Bodies.Index().Where(pair => pair.Item.Shape is Ellipsoid))
        {
            double lowest = body.Center.Z + body.Surface.Support(-Vector3D.UnitZ).Z;
            if (lowest <= groundPlane)
            {
                throw InvalidInputException.Because(
                    $"{scene.Describe(i)} reaches down to z = {lowest:G6}, not above the ground plane; raise it.", (i, i));
            }
        }
    }

    private static void RequireApart(Scene scene, int i, int j)
    {
        double least = Touching * scene.Extent(i, j);
        if (scene.LeastGap(i, j) > least)
        {
            return;
        }

        (double width, string both) = (scene.GapBetween(i, j).Width, $"{scene.Describe(i)} and {scene.Describe(j)}");
        if (width < -least)
        {
            throw InvalidInputException.Because(
                $"{both} overlap by a depth of {-width:G6}; move them apart by more than that.", (i, j));
        }

        if (!(width > least))
        {
            throw InvalidInputException.Because(
                $"{both} touch (depth 0, to within the rounding of their coordinates, {least:0.0e0}); move them apart.", (i, j));
        }
    }
}
