using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>The Krylov basis of one residual, with the least-squares problem on it kept triangular by Givens rotations.</summary>
internal sealed class Arnoldi
{
    private readonly List<double[]> basis = [], triangle = [];
    private readonly List<(double Cos, double Sin)> rotations = [];
    private readonly List<double> target = [];

    public Arnoldi(double[] residual)
    {
        target.Add(Dense.Norm(residual));
        basis.Add(Dense.Scaled(1 / target[0], residual));
    }

    /// <summary>The norm of the residual that <see cref="Correction"/> leaves.</summary>
    public double Residual => Math.Abs(target[^1]);

    /// <summary>The vector whose image is needed next.</summary>
    public double[] Newest => basis[^1];

    /// <summary>Takes the image of <see cref="Newest"/> into the basis, by modified Gram-Schmidt.</summary>
    public void Extend(double[] image)
    {
        var column = new double[basis.Count];
        for (int i = 0; i < column.Length; i++)
        {
            column[i] = Dense.Dot(basis[i], image);
            Dense.AddScaled(image, -column[i], basis[i]);
        }

        for (int i = 0; i < rotations.Count; i++)
        {
            (double cos, double sin) = rotations[i];
            (column[i], column[i + 1]) = (cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]);
        }

        double rest = Dense.Norm(image), diagonal = double.Hypot(column[^1], rest);
        rotations.Add((column[^1] / diagonal, rest / diagonal));
        column[^1] = diagonal;
        triangle.Add(column);
        target.Add(-rotations[^1].Sin * target[^1]);
        target[^2] *= rotations[^1].Cos;
        basis.Add(Dense.Scaled(1 / rest, image));
    }

    /// <summary>The combination of the basis that minimises the residual.</summary>
    public double[] Correction()
    {
        (double[] rest, double[] correction) = ([.. target], new double[Newest.Length]);
        for (int j = triangle.Count - 1; j >= 0; j--)
        {
            double coefficient = rest[j] / triangle[j][j];
            Dense.AddScaled(rest.AsSpan(0, j), -coefficient, triangle[j]);
            Dense.AddScaled(correction, coefficient, basis[j]);
        }

        return correction;
    }
}
