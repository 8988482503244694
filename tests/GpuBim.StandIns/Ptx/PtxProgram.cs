using System.Globalization;
using System.Text.RegularExpressions;

namespace GpuBim.StandIns.Ptx;

/// <summary>
/// Turns a kernel's PTX into a C function that runs one thread and counts its visits to each basic block, as Native/kernel.h
/// describes. The text does not depend on the numbers that ILGPU gives to labels and parameters, so it can key a cache.
/// </summary>
internal sealed partial class PtxProgram
{
    private readonly Symbols symbols = new();
    private readonly List<BasicBlock> blocks = [new(0)];
    private readonly Dictionary<string, BasicBlock> labels = [];
    private readonly Dictionary<string, string[]> jumpTables = [];
    private string? name;

    /// <exception cref="NotSupportedException">The PTX has an instruction or a directive that is not known here.</exception>
    public static string Translate(string ptx)
    {
        var program = new PtxProgram();
        foreach (string line in OtherFunction().Replace(ptx, "").Split('\n'))
        {
            program.Add(line.Split("//")[0].Split([' ', '\t', '\r', ',', ';', '{', '}'], StringSplitOptions.RemoveEmptyEntries));
        }

        return program.Source();
    }

    /// <summary>
    /// Matches a function other than the kernel, declared or defined. ILGPU writes an empty one for each intrinsic that was added
    /// to it. Leaving them out is safe, since a call is refused.
    /// </summary>
    [GeneratedRegex(@"\.visible \.func[^;{]*(;|\{[^}]*\})")]
    private static partial Regex OtherFunction();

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
                labels[label] = blocks[^1].Instructions.Count == 0 ? blocks[^1] : StartBlock();
                break;
            case [['.', ..], ..]:
                throw new NotSupportedException($"The directive \"{string.Join(' ', words)}\" is new; add it to PtxProgram.");
            case [['@', .. string predicate], string operation, .. string[] operands]:
                Add(new Instruction(operation, operands, symbols) { Guard = predicate });
                break;
            default:
                Add(new Instruction(words[0], words[1..], symbols));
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

    private void Add(Instruction instruction) =>
        (blocks[^1].EndsInJump ? StartBlock() : blocks[^1]).Instructions.Add(instruction);

    private BasicBlock StartBlock()
    {
        blocks.Add(new(blocks.Count));
        return blocks[^1];
    }

    private void ResolveJumps()
    {
        foreach (BasicBlock block in blocks)
        {
            block.Targets = block.Instructions switch
            {
                [.., { Name: "bra", Operands: [string label] }] => [labels[label]],
                [.., { Name: "brx", Operands: [_, string table] }] => [.. jumpTables[table].Select(label => labels[label])],
                _ => [],
            };
        }
    }

    private string Source()
    {
        ResolveJumps();
        bool Uses(params string[] names) => blocks.Any(block => block.Instructions.Any(used => names.Contains(used.Name)));
        bool threadsMeet = Uses("bar", "shfl");
        string[] body = [.. blocks.SelectMany(block => block.Instructions.Select(block.Statement).Prepend(block.Opening))];
        Lockstep? lockstep = threadsMeet || Uses("atom", "red") || symbols.LocalBytes > 0 ? null : new(blocks, symbols);
        return $$"""
            #include "kernel.h"

            enum { DYNAMIC_SHARED = {{symbols.SharedBytes}}, LANES = {{lockstep?.Lanes ?? 1}} };

            {{Function("run", lanes: 0, body)}}

            #include "lanes.h"

            {{Function("run_lanes", lockstep?.Lanes ?? 0, lockstep?.Body() ?? ["return 1;"])}}

            static const BlockCost costs[] = {
            {{string.Join('\n', blocks.Select(block => block.Cost))}}
            };

            const Kernel kernel = {
                "{{name ?? throw new NotSupportedException("The PTX has no entry point.")}}",
                {{symbols.ParameterBytes}}, {{symbols.SharedBytes}}, {{symbols.LocalBytes}},
                {{(threadsMeet ? 1 : 0)}}, {{blocks.Count}}, LANES, costs, run, run_lanes,
            };

            """;
    }

    private string Function(string function, int lanes, IEnumerable<string> body) => $$"""
        static int {{function}}(Thread *restrict thread, uint32_t *restrict visits)
        {
        const Region *restrict regions = thread->regions;
        {{string.Join('\n', symbols.Declarations(lanes))}}
        {{string.Join('\n', body)}}
        return 0;
        }
        """;
}
