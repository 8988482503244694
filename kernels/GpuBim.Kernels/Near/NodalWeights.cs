using static GpuBim.Kernels.Near.NearPlanLayout;

namespace GpuBim.Kernels.Near;

/// <summary>
/// Turns the integrals of the kernel against a patch's Chebyshev polynomials into the weights of the charges of its nodes. The
/// map is a product of one small matrix along v and one along u. Each block is one entry.
/// <para>Plan holds integers: a <see cref="NodalEntry"/> for each block.</para>
/// <para>Weights holds the matrices. Each has a row of <see cref="MaxOrder"/> numbers for each degree, padded with zeros.</para>
/// <para>Output holds the integrals, and gets the weights in their place. Input is overwritten by the step between.</para>
/// </summary>
internal readonly struct NodalWeights : IKernel
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int entry = block * NodalEntry.Length;
        int place = data.Plan.Integer(entry + NodalEntry.Place) + lane;
        int between = data.Plan.Integer(entry + NodalEntry.Between) + lane;
        int orderU = data.Plan.Integer(entry + NodalEntry.OrderU);
        int orderV = data.Plan.Integer(entry + NodalEntry.OrderV);
        int matrixV = data.Plan.Integer(entry + NodalEntry.MatrixV);
        int matrixU = data.Plan.Integer(entry + NodalEntry.MatrixU);
        MapAndTranspose<T, TView>(data.Weights, matrixV, orderV, orderU, data.Output, place, data.Input, between);
        MapAndTranspose<T, TView>(data.Weights, matrixU, orderU, orderV, data.Input, between, data.Output, place);
    }

    /// <summary>Maps each of some consecutive lines of rows. Row i of the image of line j goes to i × lines + j.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void MapAndTranspose<T, TView>(
        TView matrices, int matrix, int order, int lines, TView source, int from, TView destination, int to)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        for (int line = 0; line < lines; line++)
        {
            for (int node = 0; node < order; node += Quad<T>.Count)
            {
                Quad<T> sums = default;
                for (int degree = 0; degree < order; degree++)
                {
                    T integral = source.Load(from + (line * order + degree) * Block.Size);
                    sums.AddFrom(matrices, matrix + degree * MaxOrder + node, stride: 1, Quad<T>.Count, integral);
                }

                sums.Store(destination, to + (node * lines + line) * Block.Size, lines * Block.Size, order - node);
            }
        }
    }
}

/// <summary>Names the offsets of the integers that describe one entry of <see cref="NodalWeights"/>.</summary>
internal static class NodalEntry
{
    /// <summary>These are where its rows start in Output, and where there is room for as many in Input.</summary>
    public const int Place = 0, Between = 1;

    /// <summary>These are the orders of its patch, and where their matrices start in Weights.</summary>
    public const int OrderU = 2, OrderV = 3, MatrixU = 4, MatrixV = 5;

    public const int Length = 6;
}
