using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Tests.Devices;

public sealed partial class PtxTests
{
    private static readonly string[] HotKernels =
        ["Matvec", "NearSum", "NearIntegrals", "NearFields", "ProxyHarmonics", "ProxyCharges"];

    /// <summary>Two columns are left out: they run the same code as one and four.</summary>
    public static TheoryData<string> KernelNames =>
    [
        .. KernelCompiler.Kernels
            .Select(kernel => kernel.ToString())
            .Where(name => !name.Contains(nameof(TwoColumns)) && !name.Contains("InFloatPairs")),
    ];

    /// <summary>These are slow to compile, so one form of the sum stands for all.</summary>
    public static TheoryData<string> NamesInFloatPairs =>
    [
        .. KernelCompiler.Kernels
            .Select(kernel => kernel.ToString())
            .Where(name => name.Contains("InFloatPairs"))
            .Where(name => !name.Contains("Matvec") || (name.Contains("TargetNormal") && name.Contains("FourColumns"))),
    ];

    [Theory]
    [MemberData(nameof(NamesInFloatPairs))]
    [Trait("Category", "Slow")]
    public void PairsOfFloatsCompileToExactProductsWithNoExternNoCallAndNoLocalMemory(string name)
    {
        string ptx = KernelCompiler.Ptx(KernelCompiler.Kernels.Single(kernel => kernel.ToString() == name));
        Assert.DoesNotMatch(ExternCallOrLocal(), ptx);
        Assert.Contains("fma.rn.f32", ptx, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"\b(mul|fma|rsqrt)[\w.]*\.f64", ptx);
    }

    [Theory]
    [MemberData(nameof(KernelNames))]
    public void CompilesWithNoExternNoCallAndNoLocalMemory(string name)
    {
        Type kernel = KernelCompiler.Kernels.Single(kernel => kernel.ToString() == name);
        string ptx = KernelCompiler.Ptx(kernel);
        Assert.Contains(".visible .entry", ptx, StringComparison.Ordinal);
        Assert.DoesNotMatch(ExternCallOrLocal(), ptx);

        // ILGPU sends CUDA as many bytes as .NET's struct has, and the launch fails if the PTX declares another number.
        Assert.Equal(RuntimeHelpers.SizeOf(kernel.TypeHandle), LastParameterBytes(ptx));
        if (kernel.IsAssignableTo(typeof(IInFloats)))
        {
            Assert.Matches(@"st\.(global\.)?f32", ptx);
            Assert.DoesNotMatch(@"(?m)^\s*[a-z][\w.]*\.f64|cvt[\w.]*\.f\d", ptx);
        }
        else
        {
            Assert.Matches(@"st\.(global\.)?f64", ptx);
        }

        if (HotKernels.Any(name.Contains))
        {
            string[] loops = [.. Loops(ptx)];
            Assert.Contains(loops, loop => loop.Contains("mul.f", StringComparison.Ordinal));
            Assert.All(loops, loop => Assert.DoesNotMatch(@"\b(div|rem|rcp|sqrt)\.", loop));
        }
    }

    [Fact]
    public void TheListHasEveryVariant()
    {
        Assert.Contains(typeof(InFloats<Matvec<SourceNormal, FourColumns>>), KernelCompiler.Kernels);
        Assert.Contains(typeof(NearSum<TwoColumns>), KernelCompiler.Kernels);
        Assert.Contains(typeof(ProxyCharges), KernelCompiler.Kernels);
    }

    private static int LastParameterBytes(string ptx) => Parameter().Matches(ptx)[^1].Groups is var last && last[2].Success
        ? int.Parse(last[2].Value, CultureInfo.InvariantCulture)
        : int.Parse(last[1].Value, CultureInfo.InvariantCulture) / 8;

    /// <summary>The basic blocks that control can come back to.</summary>
    private static IEnumerable<string> Loops(string ptx)
    {
        string[] blocks = BeforeLabel().Split(ptx);
        int[] Successors(string block, int index) =>
        [
            .. Branch().Matches(block).Select(branch =>
                Array.FindIndex(blocks, other => other.TrimStart().StartsWith(branch.Groups[1] + ":", StringComparison.Ordinal))),
            .. EndsInJump().IsMatch(block) || index + 1 == blocks.Length ? Array.Empty<int>() : [index + 1],
        ];
        int[][] successors = [.. blocks.Select(Successors)];
        return blocks.Where((_, start) =>
        {
            var reached = new HashSet<int>();
            void Visit(int block) => Array.ForEach([.. successors[block].Where(reached.Add)], Visit);
            Visit(start);
            return reached.Contains(start);
        });
    }

    [GeneratedRegex(@"\.extern|\bcall\b|\.local\b")]
    private static partial Regex ExternCallOrLocal();

    [GeneratedRegex(@"(?m)^\s*\.param .*\.[bf](\d+) \w+(?:\[(\d+)\])?")]
    private static partial Regex Parameter();

    [GeneratedRegex(@"(?m)^(?=[ \t]*\w+:)")]
    private static partial Regex BeforeLabel();

    [GeneratedRegex(@"bra(?:\.uni)?\s+(\w+)")]
    private static partial Regex Branch();

    [GeneratedRegex(@"\n\s*(bra(\.uni)?\s+\w+|ret);[\s}]*\z")]
    private static partial Regex EndsInJump();
}
