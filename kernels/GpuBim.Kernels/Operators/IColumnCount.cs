namespace GpuBim.Kernels.Operators;

/// <summary>How many right-hand sides share one evaluation of the kernel; a type, so that the compiler sees a constant.</summary>
internal interface IColumnCount
{
    static abstract int Value { get; }
}

internal readonly struct OneColumn : IColumnCount
{
    public static int Value => 1;
}

internal readonly struct TwoColumns : IColumnCount
{
    public static int Value => 2;
}

internal readonly struct FourColumns : IColumnCount
{
    public static int Value => 4;
}

internal readonly struct EightColumns : IColumnCount
{
    public static int Value => 8;
}
