using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>
/// Holds the state of block GMRES for some right-hand sides. The Arnoldi process builds one orthonormal basis V of the Krylov
/// space of all their first residuals, a vector at a time (Ruhe's variant), with A Vₖ = V H. For a residual V g, the correction
/// Vₖ y is best if y minimises |g − H y|. Givens rotations keep that least-squares problem in the triangular form R y = g as H
/// grows.
/// </summary>
internal sealed class Arnoldi
{
    /// <summary>
    /// A vector that orthogonalisation shrinks by more than this has lost digits, and is orthogonalised once more.
    /// </summary>
    private const double Cancellation = 1e-3;

    /// <summary>What is left of a vector below this share of its length is rounding, and does not extend the basis.</summary>
    private const double Dependent = 1e-15;

    private readonly List<double[]> basis = [];
    private readonly List<double[]> columnsOfR = [];
    private readonly List<Rotation> rotations = [];

    /// <summary>The rotated g of each right-hand side. No choice of y can match its entries beyond the rows of R.</summary>
    private readonly List<double>[] rotatedResiduals;

    /// <summary>Starts from some residuals, none of which is zero.</summary>
    public Arnoldi(IEnumerable<double[]> residuals)
    {
        rotatedResiduals = [.. residuals.Select(residual => Orthogonalize([.. residual]))];
        PadResiduals();
    }

    /// <summary>The next step needs the product of A with each of these vectors.</summary>
    public double[][] Newest => [.. basis.Skip(columnsOfR.Count)];

    /// <summary>The norm of the residual that <see cref="Correction"/> leaves, or NaN after a breakdown.</summary>
    public double Residual(int column) => Dense.Norm([.. rotatedResiduals[column].Skip(columnsOfR.Count)]);

    /// <summary>Takes in the product of A with the first of <see cref="Newest"/>, which it overwrites.</summary>
    public void Extend(double[] product)
    {
        List<double> column = Orthogonalize(product);
        PadResiduals();
        rotations.ForEach(rotation => rotation.Apply(column));

        // Further rotations remove the entries below the diagonal.
        int diagonal = columnsOfR.Count;
        for (int row = diagonal + 1; row < column.Count; row++)
        {
            double length = double.Hypot(column[diagonal], column[row]);
            if (length != 0)
            {
                var rotation = new Rotation(diagonal, row, column[diagonal] / length, column[row] / length);
                rotation.Apply(column);
                Array.ForEach(rotatedResiduals, rotation.Apply);
                rotations.Add(rotation);
            }
        }

        // If A is singular on the Krylov space, or gave no number, the process has broken down.
        if (!(Math.Abs(column[diagonal]) > 0))
        {
            Array.ForEach(rotatedResiduals, g => g.Add(double.NaN));
        }

        columnsOfR.Add([.. column.Take(diagonal + 1)]);
    }

    /// <summary>Returns the correction Vₖ y of one right-hand side, where y solves R y = g by back substitution.</summary>
    public double[] Correction(int column)
    {
        double[] g = [.. rotatedResiduals[column]];
        var correction = new double[basis[0].Length];
        for (int j = columnsOfR.Count - 1; j >= 0; j--)
        {
            double y = g[j] / columnsOfR[j][j];
            Dense.AddScaled(g.AsSpan(0, j), -y, columnsOfR[j]);
            Dense.AddScaled(correction, y, basis[j]);
        }

        return correction;
    }

    /// <summary>
    /// Adds what is new in a vector to the basis, by modified Gram-Schmidt, and returns the vector's coordinates.
    /// </summary>
    private List<double> Orthogonalize(double[] vector)
    {
        List<double> coordinates = [.. basis.Select(_ => 0.0)];
        double length = Dense.Norm(vector);
        double rest = SubtractBasis(vector, coordinates);
        if (rest < Cancellation * length)
        {
            rest = SubtractBasis(vector, coordinates);
        }

        if (!(rest <= Dependent * length))
        {
            basis.Add(Dense.Scaled(1 / rest, vector));
            coordinates.Add(rest);
        }

        return coordinates;
    }

    private double SubtractBasis(double[] vector, List<double> coordinates)
    {
        for (int i = 0; i < basis.Count; i++)
        {
            double along = Dense.Dot(basis[i], vector);
            Dense.AddScaled(vector, -along, basis[i]);
            coordinates[i] += along;
        }

        return Dense.Norm(vector);
    }

    private void PadResiduals()
    {
        foreach (List<double> g in rotatedResiduals)
        {
            g.AddRange(new double[Math.Max(0, basis.Count - g.Count)]);
        }
    }

    /// <summary>A Givens rotation of two rows.</summary>
    private readonly record struct Rotation(int Upper, int Lower, double Cos, double Sin)
    {
        public void Apply(List<double> column)
        {
            double upper = column[Upper];
            double lower = column[Lower];
            column[Upper] = Cos * upper + Sin * lower;
            column[Lower] = Cos * lower - Sin * upper;
        }
    }
}
