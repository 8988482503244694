using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>
/// Holds the state of GMRES for one right-hand side. The Arnoldi process builds an orthonormal basis V of the Krylov space of the
/// first residual r, with A Vₖ = Vₖ₊₁ H. The correction V y minimises the residual if y minimises | |r| e₁ − H y |. Givens
/// rotations keep that least-squares problem in the triangular form R y = g as H grows.
/// </summary>
internal sealed class Arnoldi
{
    private readonly List<double[]> basis = [];
    private readonly List<double[]> columnsOfR = [];
    private readonly List<(double Cos, double Sin)> rotations = [];

    /// <summary>This is g, the rotated |r| e₁. It has one entry more than R has rows, which no choice of y can match.</summary>
    private readonly List<double> rotatedResidual = [];

    /// <summary>Starts from a residual. If that is zero, the basis must not be extended.</summary>
    public Arnoldi(double[] residual)
    {
        double norm = Dense.Norm(residual);
        rotatedResidual.Add(norm);
        basis.Add(Dense.Scaled(1 / norm, residual));
    }

    /// <summary>This is the norm of the residual that <see cref="Correction"/> leaves, or NaN after a breakdown.</summary>
    public double Residual => Math.Abs(rotatedResidual[^1]);

    /// <summary>The next step needs the product of A with this vector.</summary>
    public double[] Newest => basis[^1];

    /// <summary>Takes one step, given the product of A with <see cref="Newest"/>, which it overwrites.</summary>
    public void Extend(double[] product)
    {
        // Modified Gram-Schmidt gives the new column of H.
        var column = new double[basis.Count];
        for (int i = 0; i < column.Length; i++)
        {
            column[i] = Dense.Dot(basis[i], product);
            Dense.AddScaled(product, -column[i], basis[i]);
        }

        // If nothing is left of the product, the residual below is zero, and the new basis vector is never used.
        double subdiagonal = Dense.Norm(product);
        basis.Add(Dense.Scaled(1 / subdiagonal, product));

        for (int i = 0; i < rotations.Count; i++)
        {
            double upper = column[i];
            double lower = column[i + 1];
            column[i] = rotations[i].Cos * upper + rotations[i].Sin * lower;
            column[i + 1] = rotations[i].Cos * lower - rotations[i].Sin * upper;
        }

        // One more rotation removes the subdiagonal entry. If A is singular on the Krylov space, it is 0/0: a breakdown.
        double diagonal = double.Hypot(column[^1], subdiagonal);
        double cos = column[^1] / diagonal;
        double sin = subdiagonal / diagonal;
        rotations.Add((cos, sin));
        column[^1] = diagonal;
        columnsOfR.Add(column);

        double last = rotatedResidual[^1];
        rotatedResidual[^1] = cos * last;
        rotatedResidual.Add(-sin * last);
    }

    /// <summary>Returns the correction V y, where y solves R y = g by back substitution.</summary>
    public double[] Correction()
    {
        double[] g = [.. rotatedResidual];
        var correction = new double[Newest.Length];
        for (int j = columnsOfR.Count - 1; j >= 0; j--)
        {
            double y = g[j] / columnsOfR[j][j];
            Dense.AddScaled(g.AsSpan(0, j), -y, columnsOfR[j]);
            Dense.AddScaled(correction, y, basis[j]);
        }

        return correction;
    }
}
