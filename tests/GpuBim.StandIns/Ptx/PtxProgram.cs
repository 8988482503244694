using System.Globalization;

namespace GpuBim.StandIns.Ptx;

/// <summary>
/// Turns a kernel's PTX into a C function that runs one thread and counts its visits to each basic block, as Native/kernel.h
/// describes. The text does not depend on the numbers that ILGPU gives to labels and parameters, so it can key a cache.
/// </summary>
internal sealed class PtxProgram
{
    private readonly Symbols symbols = new();
    private readonly List<string> body = [];
    private readonly List<BlockCost> blocks = [];
    private readonly Dictionary<string, string[]> jumpTables = [];
    private string? name;
    private bool threadsMeet, blockHasEnded = true;

    /// <exception cref="NotSupportedException">The PTX has an instruction or a directive that is not known here.</exception>
    public static string Translate(string ptx)
    {
        var program = new PtxProgram();
        foreach (string line in ptx.Split('\n'))
        {
            program.Add(line.Split("//")[0].Split([' ', '\t', '\r', ',', ';', '{', '}'], StringSplitOptions.RemoveEmptyEntries));
        }

        return program.Source();
    }

    private void Add(string[] words)
    {
        switch (words)
        {
            case [] or [")"] or [".version" or ".target" or ".address_size" or ".reg" or ".maxntid" or ".minnctapersm", ..]:
                break;
            case [".visible", ".entry", string entry]:
                name = entry.TrimEnd('(');
                break;
            case [".param", ['.', .. string type], string parameter]:
                symbols.DeclareParameter(parameter, PtxType.Named(type).Bytes, PtxType.Named(type).Bytes);
                break;
            case [".extern", ".shared", ".align", _, ".b8", string array]:
                symbols.DeclareDynamicShared(array.Split('[')[0]);
                break;
            case [".param" or ".shared" or ".local", ".align", string alignment, ".b8", string array]:
                DeclareArray(words[0], array, int.Parse(alignment, CultureInfo.InvariantCulture));
                break;
            case [[.. string table, ':'], ".branchtargets", .. string[] targets]:
                jumpTables[table] = targets;
                break;
            case [[.. string label, ':']]:
                body.Add($"{symbols.Label(label)}:;");
                blockHasEnded = true;
                break;
            case [['.', ..], ..]:
                throw new NotSupportedException($"The directive \"{string.Join(' ', words)}\" is new; add it to PtxProgram.");
            case [['@', .. string predicate], string operation, .. string[] operands]:
                Add($"if ({symbols.Read(predicate, PtxType.Predicate)}) ", new(operation, operands, symbols));
                break;
            default:
                Add(guard: "", new(words[0], words[1..], symbols));
                break;
        }
    }

    private void DeclareArray(string space, string array, int alignment)
    {
        string[] parts = array.Split('[', ']');
        int bytes = int.Parse(parts[1], CultureInfo.InvariantCulture);
        Action<string, int, int> declare = space switch
        {
            ".param" => symbols.DeclareParameter,
            ".shared" => symbols.DeclareShared,
            _ => symbols.DeclareLocal,
        };
        declare(parts[0], bytes, alignment);
    }

    private void Add(string guard, Instruction instruction)
    {
        if (blockHasEnded)
        {
            body.Add($"visits[{blocks.Count}]++;");
            blocks.Add(default);
        }

        blocks[^1] = new(
            blocks[^1].Instructions + 1,
            blocks[^1].Doubles + (instruction.ComputesInDoubles ? 1 : 0),
            blocks[^1].Floats + (instruction.ComputesInFloats ? 1 : 0));
        threadsMeet |= instruction.Name is "bar" or "shfl";
        blockHasEnded = instruction.Name is "bra" or "brx" or "ret";
        string statement = blockHasEnded ? Jump(instruction) : Statements.Of(instruction);
        body.Add($"{guard}{{ {statement} }}");
    }

    private string Jump(Instruction jump)
    {
        string Case(string label, int index) => $"case {index}: goto {symbols.Label(label)};";
        return jump.Name switch
        {
            "bra" => $"goto {symbols.Label(jump.Operands[0])};",
            "brx" => $"switch ({jump.Read(0, PtxType.U32)}) {{ {string.Join(' ', jumpTables[jump.Operands[1]].Select(Case))} }}",
            _ => "return 0;",
        };
    }

    private string Source() => $$"""
        #include "kernel.h"

        enum { DYNAMIC_SHARED = {{symbols.SharedBytes}} };

        static int run(Thread *restrict thread, uint32_t *restrict visits)
        {
        const Region *restrict regions = thread->regions;
        {{string.Join('\n', symbols.RegisterDeclarations)}}
        {{string.Join('\n', body)}}
        return 0;
        }

        static const BlockCost costs[] = {
        {{string.Join('\n', blocks.Select(block => $"{{ {block.Instructions}, {block.Doubles}, {block.Floats} }},"))}}
        };

        const Kernel kernel = {
            "{{name ?? throw new NotSupportedException("The PTX has no entry point.")}}",
            {{symbols.ParameterBytes}}, {{symbols.SharedBytes}}, {{symbols.LocalBytes}},
            {{(threadsMeet ? 1 : 0)}}, {{blocks.Count}}, costs, run,
        };

        """;

    private readonly record struct BlockCost(int Instructions, int Doubles, int Floats);
}
