using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Interior;

/// <summary>
/// Finds the matrix H of the mutual energies of the surface densities that some interior charges stand for.
/// <para>
/// The density of the charge at yⱼ has the potential 1/|x − yⱼ| outside the body. Inside, its potential hⱼ is the harmonic
/// function with the same values on the surface. The density of the charge at yᵢ takes the mean of any harmonic function to its
/// value at yᵢ, so Hᵢⱼ = hⱼ(yᵢ).
/// </para>
/// </summary>
internal static class EnergyMatrix
{
    /// <summary>In a sphere of radius a, hⱼ is the potential of Kelvin's image of the charge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] InSphere(double radius, Vector3D[] points)
    {
        // Hᵢⱼ⁻² = |yᵢ − yⱼ|² + (a² − yᵢ²)(a² − yⱼ²)/a², in which nothing cancels for shallow charges.
        double[] depths = Array.ConvertAll(points, point => radius - point.LengthSquared / radius);
        double[][] matrix = Array.ConvertAll(points, _ => new double[points.Length]);
        for (int i = 0; i < points.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[i][j] = matrix[j][i] = 1 / Math.Sqrt((points[i] - points[j]).LengthSquared + depths[i] * depths[j]);
            }
        }

        return matrix;
    }

    /// <summary>
    /// In any other body, hⱼ is fitted on the surface by least squares, with charges at the images of all the points outside.
    /// What the fit leaves is orthogonal to smooth functions, so its error enters the energy of a smooth density only squared.
    /// </summary>
    /// <param name="points">The interior charges.</param>
    /// <param name="images">Their mirror images in the surface.</param>
    /// <param name="surface">The nodes of a quadrature rule on the surface.</param>
    /// <param name="weights">The weight of each node in the sum of squares.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static double[][] ByFit(
        Vector3D[] points, Vector3D[] images, Vector3D[] surface, double[] weights, CancellationToken cancellation)
    {
        // With the weighted potentials B of the points and C of the images on the surface, and G of the images at the points,
        // H = G (CᵀC)⁻¹ CᵀB. The normal equations are no worse conditioned than H itself.
        double[] roots = Array.ConvertAll(weights, Math.Sqrt);
        double[][] ofPoints = Potentials(points, surface, roots);
        double[][] ofImages = Potentials(images, surface, roots);
        var normal = new CholeskyFactor(InnerProducts.Of(ofImages, ofImages), leading: 0, cancellation);
        double[][] fits = InnerProducts.Of(ofPoints, Array.ConvertAll(normal.Order, k => ofImages[k]));
        double[][] values = Potentials(points, Array.ConvertAll(normal.Order, k => images[k]));
        foreach (double[] column in fits.Concat(values))
        {
            normal.Solve(column);
        }

        return Symmetrized(InnerProducts.Of(values, fits));
    }

    /// <summary>
    /// For each of some unit charges, its potential at each target, times the target's factor if there are any.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Potentials(Vector3D[] charges, Vector3D[] targets, double[]? factors = null)
    {
        // The last register is filled with copies of the last target.
        int length = (targets.Length + Vector256<double>.Count - 1) / Vector256<double>.Count * Vector256<double>.Count;
        Span<Vector256<double>> Wide(Func<int, double> value) => MemoryMarshal.Cast<double, Vector256<double>>(
            Enumerable.Range(0, length).Select(k => value(Math.Min(k, targets.Length - 1))).ToArray().AsSpan());
        Span<Vector256<double>> x = Wide(k => targets[k].X);
        Span<Vector256<double>> y = Wide(k => targets[k].Y);
        Span<Vector256<double>> z = Wide(k => targets[k].Z);
        Span<Vector256<double>> factor = Wide(k => factors?[k] ?? 1);
        Span<Vector256<double>> row = Wide(_ => 0);
        var potentials = new double[charges.Length][];
        for (int i = 0; i < charges.Length; i++)
        {
            for (int k = 0; k < row.Length; k++)
            {
                Vector256<double> dx = x[k] - Vector256.Create(charges[i].X);
                Vector256<double> dy = y[k] - Vector256.Create(charges[i].Y);
                Vector256<double> dz = z[k] - Vector256.Create(charges[i].Z);
                row[k] = factor[k] / Vector256.Sqrt(dx * dx + dy * dy + dz * dz);
            }

            potentials[i] = MemoryMarshal.Cast<Vector256<double>, double>(row)[..targets.Length].ToArray();
        }

        return potentials;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] Symmetrized(double[][] matrix)
    {
        for (int i = 0; i < matrix.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                matrix[i][j] = matrix[j][i] = (matrix[i][j] + matrix[j][i]) / 2;
            }
        }

        return matrix;
    }
}
