using GpuBim.Files;
using GpuBim.Plots.Drawing;
using SkiaSharp;

namespace GpuBim.Plots.Bodies;

/// <summary>Draws one view of a solution: the ground plane, the bodies, the forces over them, and a key.</summary>
internal sealed class Stage(Solution solution, Skin skin, ChargeColors colors)
{
    private static readonly SKColor Ground = SKColor.Parse("#E4E4DE"), Grey = SKColor.Parse("#666666");
    private static readonly SKColor Green = SKColor.Parse("#1B7837");

    private readonly Scene scene = solution.Scene;
    private readonly UnitNames units = new(solution.Scene.LengthUnit);
    private readonly Vector3D[] plane = Plane(solution.Scene.GroundPlane, skin.Facets);

    /// <summary>The points that a view must hold.</summary>
    public IReadOnlyList<Vector3D> Extent => field ??= [.. skin.Facets.Select(facet => facet.Corners[0].Position), .. plane];

    /// <summary>A force that symmetry forbids must not become the longest arrow.</summary>
    public bool HasForces => solution.Forces.Max(force => force.Length)
        > Math.Clamp(solution.ErrorEstimate?.Forces ?? 0, 1e-9, 0.1) * solution.ForceScale;

    public void Draw(SKCanvas canvas, Camera camera, SKSize panel)
    {
        DrawPlane(canvas, camera);
        var bodies = new DepthBuffer(Visibility.From(scene.Bodies, skin.Facets, camera.Toward), camera, panel);
        bodies.Draw(canvas, (_, density) => colors.Of(density));
        if (HasForces)
        {
            DrawForces(canvas, camera);
        }

        DrawAxes(canvas, camera, panel);
        DrawRuler(canvas, camera, panel, units);
        DrawField(canvas, camera, new(60, 50));
    }

    /// <summary>Marks the place that a close view shows.</summary>
    public static void DrawRing(SKCanvas canvas, SKPoint center)
    {
        using var paint = new SKPaint { IsAntialias = true, IsStroke = true };
        foreach ((SKColor ink, float stroke) in new[] { (SKColors.White, 3.4f), (SKColors.Black, 1.4f) })
        {
            paint.Color = ink;
            paint.StrokeWidth = stroke;
            canvas.DrawCircle(center, 7, paint);
        }
    }

    /// <summary>The corners of a square of the plane under the bodies.</summary>
    private static Vector3D[] Plane(double? level, IReadOnlyList<Facet> facets)
    {
        if (level is not double z)
        {
            return [];
        }

        double left = facets.Min(facet => facet.Center.X);
        double right = facets.Max(facet => facet.Center.X);
        double front = facets.Min(facet => facet.Center.Y);
        double back = facets.Max(facet => facet.Center.Y);
        double x = (left + right) / 2;
        double y = (front + back) / 2;
        double h = 0.65 * Math.Max(right - left, back - front);
        return [new(x + h, y + h, z), new(x - h, y + h, z), new(x - h, y - h, z), new(x + h, y - h, z)];
    }

    /// <summary>An arrow with a white rim, which shows on any colour. Seen from its end, it is a dot.</summary>
    private static void Arrow(SKCanvas canvas, SKPoint tail, Vector3D seen, SKColor color, float weight)
    {
        SKPoint shaft = Camera.Flatten(seen), tip = tail + shaft;
        float share = Math.Min(4.5f * weight / Math.Max(shaft.Length, 1e-3f), 0.6f);
        SKPoint head = new(share * shaft.X, share * shaft.Y), neck = tip - head, barb = new(0.4f * head.Y, -0.4f * head.X);
        using var path = new SKPath();
        path.AddPoly([tail, neck], close: false);
        path.AddPoly([neck + barb, tip, neck - barb]);
        using var paint = new SKPaint
        {
            IsAntialias = true,
            Style = SKPaintStyle.StrokeAndFill,
            StrokeCap = SKStrokeCap.Round,
            StrokeJoin = SKStrokeJoin.Round,
        };
        foreach ((SKColor ink, float stroke) in new[] { (SKColors.White, weight + 2), (color, weight) })
        {
            paint.Color = ink;
            paint.StrokeWidth = stroke;
            canvas.DrawPath(path, paint);
        }
    }

    private static void Label(SKCanvas canvas, string text, SKPoint middle, float size) =>
        Lettering.Write(canvas, text, middle.X - Lettering.Width(text, size) / 2, middle.Y + size / 3, size);

    public static void DrawAxes(SKCanvas canvas, Camera camera, SKSize panel)
    {
        var origin = new SKPoint(52, panel.Height - 36);
        foreach ((string name, Vector3D axis) in new[] { ("x", Vector3D.UnitX), ("y", Vector3D.UnitY), ("z", Vector3D.UnitZ) })
        {
            if (camera.Turn(axis) is { Z: > -0.95 and < 0.95 } seen)
            {
                Arrow(canvas, origin, 26 * seen, Grey, 1.1f);
                Label(canvas, name, origin + Camera.Flatten(26 * seen + 9 * (seen with { Z = 0 }).Unit()), 12);
            }
        }
    }

    /// <summary>The viewer is never below the plane, so it hides nothing.</summary>
    private void DrawPlane(SKCanvas canvas, Camera camera)
    {
        if (plane.Length == 0)
        {
            return;
        }

        SKPoint[] corners = Array.ConvertAll(plane, camera.Pixel);
        using var path = new SKPath();
        path.AddPoly(corners);
        float lowest = path.Bounds.Bottom;
        using var paint = new SKPaint { Color = Ground, IsAntialias = true };
        canvas.DrawPath(path, paint);
        if (path.Bounds.Height < 2)
        {
            canvas.DrawRect(path.Bounds with { Bottom = lowest += 12 }, paint);
        }

        paint.Color = Grey;
        paint.IsStroke = true;
        paint.StrokeWidth = 1;
        canvas.DrawPath(path, paint);
        Label(canvas, "ground plane", new(corners.Average(corner => corner.X), lowest + 12), 12);
    }

    /// <summary>Arrows start at the centres. The longest stays within a small body, so that it does not cover a gap.</summary>
    private void DrawForces(SKCanvas canvas, Camera camera)
    {
        double longest = Math.Clamp(0.75 * camera.Zoom * scene.Bodies.Min(body => body.Shape.OuterRadius), 16, 110);
        double pixels = longest / solution.Forces.Max(force => force.Length);
        float weight = longest > 30 ? 2.4f : 1;
        foreach ((int i, Vector3D force) in solution.Forces.Index().Where(each => pixels * each.Item.Length > 2))
        {
            Arrow(canvas, camera.Pixel(scene.Bodies[i].Center), pixels * camera.Turn(force), SKColors.Black, weight);
        }
    }

    private void DrawField(SKCanvas canvas, Camera camera, SKPoint middle)
    {
        if (scene.Field.Length > 0)
        {
            Vector3D seen = 56 * camera.Turn(scene.Field.Unit());
            Arrow(canvas, middle - Camera.Flatten(seen / 2), seen, Green, 2.4f);
            Lettering.Write(canvas, $"E = {Numerals.Of(scene.Field.Length, 3)}{units.Suffix("field")}", 24, middle.Y + 48, 13);
        }
    }

    public static void DrawRuler(SKCanvas canvas, Camera camera, SKSize panel, UnitNames units)
    {
        var end = new SKPoint(panel.Width - 20, panel.Height - 10);
        double zoom = camera.Zoom;
        double most = 120 / zoom, decade = Math.Pow(10, Math.Floor(Math.Log10(most)));
        double length = decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
        using var paint = new SKPaint { Color = SKColors.Black, StrokeWidth = 2, IsAntialias = true };
        canvas.DrawLine(end.X - (float)(length * zoom), end.Y, end.X, end.Y, paint);
        Label(canvas, $"{Numerals.Of(length)} {units.Symbol}".TrimEnd(), new(end.X - (float)(length * zoom / 2), end.Y - 12), 12);
    }
}
