namespace GpuBim.Geometry;

/// <summary>The closest approach of two bodies.</summary>
/// <param name="Width">The distance between the surfaces; where they overlap, minus the depth.</param>
/// <param name="Normal">The unit normal at the closest points, from the first body to the second.</param>
internal readonly record struct Gap(double Width, Vector3D Normal)
{
    /// <summary>
    /// The width is the maximum over unit n of n·(c₂ − c₁) − |A₁ᵀn| − |A₂ᵀn|, the clearance between the two tangent planes with
    /// normal n. A positive local maximum is the global one; a negative one need not be, so overlaps take several starts.
    /// </summary>
    public static Gap Between(PlacedEllipsoid first, PlacedEllipsoid second)
    {
        Gap best = Ascend(first, second, SeparatingNormal(first, second));
        if (best.Width > 0)
        {
            return best;
        }

        return first.Orientation.Axes.Concat(second.Orientation.Axes)
            .SelectMany(axis => new[] { axis, -axis })
            .Select(start => Ascend(first, second, start))
            .Append(best)
            .MaxBy(gap => gap.Width);
    }

    /// <summary>
    /// The common normal once both bodies are scaled about their centres until they touch (Perram and Wertheim), which
    /// separates them if anything does: n ∥ (λ A₁A₁ᵀ + (1 − λ) A₂A₂ᵀ)⁻¹ (c₂ − c₁), where λ |A₁ᵀn| = (1 − λ) |A₂ᵀn|.
    /// </summary>
    private static Vector3D SeparatingNormal(PlacedEllipsoid first, PlacedEllipsoid second)
    {
        Vector3D apart = second.Center - first.Center;
        if (apart.Length == 0)
        {
            return Vector3D.UnitZ;
        }

        apart = apart.Unit();
        double scale = Math.Pow(first.Shape.OuterRadius * second.Shape.OuterRadius, -1);
        double low = -100;
        double high = 100;
        Vector3D n = apart;
        for (int step = 0; step < 56; step++)
        {
            double middle = (low + high) / 2;
            double ratio = Math.Exp(middle);
            Vector3D Column(Vector3D e) =>
                scale / (1 + ratio) * (ratio * first.Map(first.Transpose(e)) + second.Map(second.Transpose(e)));
            Vector3D x = Column(Vector3D.UnitX);
            Vector3D y = Column(Vector3D.UnitY);
            Vector3D z = Column(Vector3D.UnitZ);
            n = new Vector3D(y.Cross(z).Dot(apart), z.Cross(x).Dot(apart), x.Cross(y).Dot(apart)).Unit();
            if (ratio * first.Transpose(n).Length < second.Transpose(n).Length)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return n;
    }

    /// <summary>Newton's method on the unit sphere, with steps halved until the clearance does not fall.</summary>
    private static Gap Ascend(PlacedEllipsoid first, PlacedEllipsoid second, Vector3D n)
    {
        Vector3D apart = second.Center - first.Center;
        double rounding = 4e-16 * (apart.Length + first.Shape.OuterRadius + second.Shape.OuterRadius);
        double Clearance(Vector3D m) => m.Dot(apart) - first.Transpose(m).Length - second.Transpose(m).Length;

        for (int iteration = 0; iteration < 100; iteration++)
        {
            double width = Clearance(n);
            Vector3D e1 = n.Perpendicular(), e2 = n.Cross(e1);
            Vector3D slope = apart - first.Support(n) - second.Support(n);
            double Hessian(Vector3D e, Vector3D f) =>
                RadiusOfCurvature(first, n, e, f) + RadiusOfCurvature(second, n, e, f) + Math.Max(width, 0) * e.Dot(f);
            double h11 = Hessian(e1, e1);
            double h12 = Hessian(e1, e2);
            double h22 = Hessian(e2, e2);
            double g1 = slope.Dot(e1);
            double g2 = slope.Dot(e2);
            Vector3D step = ((h22 * g1 - h12 * g2) * e1 + (h11 * g2 - h12 * g1) * e2) / (h11 * h22 - h12 * h12);
            while (step.Length > 1e-16 && Clearance((n + step).Unit()) < width - rounding)
            {
                step /= 2;
            }

            if (!(step.Length > 1e-16))
            {
                break;
            }

            n = (n + step).Unit();
            if (step.Length < 1e-13)
            {
                break;
            }
        }

        return new(Clearance(n), n);
    }

    /// <summary>e·R·f, where R is the tensor of the radii of curvature at normal n: the Hessian of |Aᵀn|.</summary>
    private static double RadiusOfCurvature(PlacedEllipsoid body, Vector3D n, Vector3D e, Vector3D f)
    {
        Vector3D support = body.Transpose(n), u = support.Unit();
        return u.Cross(body.Transpose(e)).Dot(u.Cross(body.Transpose(f))) / support.Length;
    }
}
