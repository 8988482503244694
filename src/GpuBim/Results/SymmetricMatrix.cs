using MathNet.Numerics.LinearAlgebra;

namespace GpuBim;

/// <summary>Represents a symmetric matrix with one row and one column for each body.</summary>
public sealed class SymmetricMatrix
{
    private readonly double[,] entries;

    /// <summary>Creates the symmetric part of the matrix with the given entries.</summary>
    internal SymmetricMatrix(int size, Func<int, int, double> entry)
    {
        entries = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                entries[i, j] = entries[j, i] = (entry(i, j) + entry(j, i)) / 2;
            }
        }
    }

    /// <summary>Gets the number of rows, and of columns.</summary>
    public int Size => entries.GetLength(0);

    /// <summary>Gets the largest magnitude of any entry.</summary>
    internal double Largest => entries.Cast<double>().Max(Math.Abs);

    /// <summary>Gets the entry for two bodies, counted from 0.</summary>
    public double this[int row, int column] => entries[row, column];

    internal double[] Times(IReadOnlyList<double> vector) =>
        [.. Enumerable.Range(0, Size).Select(i => Enumerable.Range(0, Size).Sum(j => entries[i, j] * vector[j]))];

    internal SymmetricMatrix Scaled(double factor) => new(Size, (i, j) => factor * entries[i, j]);

    internal SymmetricMatrix Inverse()
    {
        Matrix<double> inverse = Matrix<double>.Build.DenseOfArray(entries).Inverse();
        return new(Size, (i, j) => inverse[i, j]);
    }
}
