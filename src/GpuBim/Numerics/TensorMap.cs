using System.Runtime.CompilerServices;

namespace GpuBim.Numerics;

/// <summary>A linear map between grids of values that acts by one small matrix along u and another along v.</summary>
/// <remarks>In a grid, v runs fastest.</remarks>
internal readonly record struct TensorMap(LineMap AlongU, LineMap AlongV)
{
    public TensorMap Transposed => new(AlongU.Transposed, AlongV.Transposed);

    public double[] Apply(ReadOnlySpan<double> grid)
    {
        var result = new double[AlongU.Rows * AlongV.Rows];
        Apply(grid, result);
        return result;
    }

    /// <summary>Maps a grid. The result may overwrite it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> grid, Span<double> result)
    {
        Span<double> half = stackalloc double[AlongV.Rows * AlongU.Columns];
        ApplyAndTranspose(AlongV, grid, half);
        ApplyAndTranspose(AlongU, half, result);
    }

    /// <summary>Maps each line of a grid. Entry i of line j goes to i × lines + j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ApplyAndTranspose(LineMap map, ReadOnlySpan<double> grid, Span<double> result)
    {
        int lines = grid.Length / map.Columns;
        for (int row = 0; row < map.Rows; row++)
        {
            ReadOnlySpan<double> entries = map.Row(row);
            for (int line = 0; line < lines; line++)
            {
                ReadOnlySpan<double> values = grid.Slice(line * entries.Length, entries.Length);
                double sum = 0;
                for (int k = 0; k < values.Length; k++)
                {
                    sum += entries[k] * values[k];
                }

                result[row * lines + line] = sum;
            }
        }
    }
}
