using System.Text.RegularExpressions;

namespace GpuBim.Tests.Devices;

public sealed partial class PtxTests
{
    public static TheoryData<string> KernelNames => [.. KernelCompiler.Kernels.Select(kernel => kernel.ToString())];

    [Theory]
    [MemberData(nameof(KernelNames))]
    public void CompilesWithNoExternNoCallAndNoLocalMemory(string name)
    {
        string ptx = KernelCompiler.Ptx(KernelCompiler.Kernels.Single(kernel => kernel.ToString() == name));
        Assert.Contains(".visible .entry", ptx, StringComparison.Ordinal);
        Assert.Matches(@"st\.(global\.)?f64", ptx);
        Assert.DoesNotMatch(ExternCallOrLocal(), ptx);
    }

    [Fact]
    public void EveryKernelIsListed() => Assert.Equal(3 * 4 + 5, KernelNames.Count);

    [GeneratedRegex(@"\.extern|\bcall\b|\.local\b")]
    private static partial Regex ExternCallOrLocal();
}
