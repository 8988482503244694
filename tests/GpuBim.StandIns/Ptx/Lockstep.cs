namespace GpuBim.StandIns.Ptx;

/// <summary>
/// A second translation of a kernel, several times as fast, which runs neighbouring threads in the lanes of a vector. What is
/// the same in all lanes is computed once. If the lanes would part ways it gives up, and the threads are run again one by one.
/// </summary>
internal sealed class Lockstep
{
    private readonly IReadOnlyList<BasicBlock> blocks;
    private readonly Symbols symbols;

    /// <summary>For each block, the registers that may differ between the lanes as it starts.</summary>
    private readonly HashSet<string>[] varyingAtStart;

    public Lockstep(IReadOnlyList<BasicBlock> blocks, Symbols symbols)
    {
        this.blocks = blocks;
        this.symbols = symbols;
        varyingAtStart = [.. blocks.Select(_ => new HashSet<string> { "%tid.x", "%laneid" })];
        for (bool hasGrown = true; hasGrown;)
        {
            hasGrown = blocks.Aggregate(false, (grown, block) => PassOnVarying(block) || grown);
        }

        // The lanes fill 256 bits.
        Lanes = blocks.Any(block => block.Instructions.Any(instruction => instruction.ComputesInDoubles)) ? 4 : 8;
    }

    public int Lanes { get; }

    /// <summary>The statements of the function in C.</summary>
    public IEnumerable<string> Body()
    {
        foreach (BasicBlock block in blocks)
        {
            yield return block.Opening;
            symbols.Varying = [.. varyingAtStart[block.Number]];
            foreach (Instruction instruction in block.Instructions)
            {
                yield return Translate(block, instruction);
                Update(symbols.Varying, instruction);
            }
        }
    }

    /// <summary>The threads come in blocks of eight, so a shift by three most likely gives the number of that block.</summary>
    private static bool FindsTheBlock(Instruction instruction) =>
        instruction is { Name: "shr", Guard: null, Operands: [_, _, "3"] };

    private static void Update(HashSet<string> varying, Instruction instruction)
    {
        if (instruction.Inputs.Any(varying.Contains) && !FindsTheBlock(instruction))
        {
            varying.UnionWith(instruction.Results);
        }
        else if (instruction.Guard is null)
        {
            varying.ExceptWith(instruction.Results);
        }
    }

    /// <summary>Adds what varies at the end of a block to its successors, and returns whether any of it was new.</summary>
    private bool PassOnVarying(BasicBlock block)
    {
        HashSet<string> varying = [.. varyingAtStart[block.Number]];
        block.Instructions.ForEach(instruction => Update(varying, instruction));
        bool isNew = false;
        foreach (BasicBlock next in block.Targets.Concat(blocks.Skip(block.Number + 1).Take(block.FallsThrough ? 1 : 0)))
        {
            isNew |= !varyingAtStart[next.Number].IsSupersetOf(varying);
            varyingAtStart[next.Number].UnionWith(varying);
        }

        return isNew;
    }

    private string Translate(BasicBlock block, Instruction instruction)
    {
        if (!instruction.Inputs.Any(symbols.Varying.Contains))
        {
            string spread = string.Concat(instruction.Results.Select(result => Symbols.Spread(result, Lanes)));
            string guard = instruction.Guard is null ? "" : $"if ({instruction.ReadGuard()})";
            return $"{block.Statement(instruction)} {guard} {{{spread} }}";
        }

        if (instruction.IsJump)
        {
            string Decision() => instruction.Guard is null ? instruction.Read(0, PtxType.U32) : instruction.ReadGuard();
            return RequireSame(Decision) + InLanes(() => block.Statement(instruction))[0];
        }

        if (FindsTheBlock(instruction))
        {
            string Shifted() => $"({instruction.Read(1)} >> 3)";
            string first = instruction.Write(0, InLanes(Shifted)[0]);
            return RequireSame(Shifted) + first + Symbols.Spread(instruction.Operands[0], Lanes);
        }

        return OnVectors(instruction) ?? string.Concat(InLanes(() => block.Statement(instruction)));
    }

    /// <summary>Translates the common arithmetic for all lanes at once; null for any other instruction.</summary>
    private string? OnVectors(Instruction instruction)
    {
        bool IsReal(string operand) => operand is ['%', 'f', ..] or ['0', 'd' or 'f', ..];
        if (instruction.Guard is not null || instruction.Modifiers.Length > 0 || !instruction.Operands.All(IsReal))
        {
            return null;
        }

        string X(int operand) => symbols.Vector(instruction.Operands[operand], instruction.Type);
        string? value = instruction.Name switch
        {
            "mov" when instruction.Type.IsReal => X(1),
            "add" => $"{X(1)} + {X(2)}",
            "sub" => $"{X(1)} - {X(2)}",
            "mul" => $"{X(1)} * {X(2)}",
            "div" => $"{X(1)} / {X(2)}",
            "neg" => $"-{X(1)}",
            "rcp" => $"1 / {X(1)}",
            "rsqrt" => $"1 / {instruction.Type.InC}_roots({X(1)})",
            _ => null,
        };
        return value is null ? null : $"{Symbols.VectorOf(instruction.Operands[0])} = {value};";
    }

    private string RequireSame(Func<string> value)
    {
        string[] values = InLanes(value);
        return $"if ({string.Join(" || ", values.Skip(1).Select(other => $"{other} != {values[0]}"))}) return 1; ";
    }

    private string[] InLanes(Func<string> translate)
    {
        var texts = new string[Lanes];
        for (int lane = 0; lane < Lanes; lane++)
        {
            symbols.Lane = lane;
            texts[lane] = translate();
        }

        symbols.Lane = null;
        return texts;
    }
}
