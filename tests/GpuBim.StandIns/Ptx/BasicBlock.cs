namespace GpuBim.StandIns.Ptx;

/// <summary>Instructions that run one after the other. Only the last may jump.</summary>
/// <param name="Number">Its place in the kernel.</param>
internal sealed record BasicBlock(int Number)
{
    public List<Instruction> Instructions { get; } = [];

    /// <summary>The blocks that its last instruction may jump to, in the order of a jump table.</summary>
    public IReadOnlyList<BasicBlock> Targets { get; set; } = [];

    public bool EndsInJump => Instructions is [.., { IsJump: true }];

    /// <summary>Whether control may go on to the next block in the text.</summary>
    public bool FallsThrough => Instructions is not [.., { IsJump: true, Guard: null }];

    /// <summary>Its label in C, and the statement that counts a visit.</summary>
    public string Opening => $"block{Number}: visits[{Number}]++;";

    /// <summary>Its cost, as a BlockCost of Native/kernel.h.</summary>
    public string Cost => $"{{ {Instructions.Count}, {Instructions.Count(instruction => instruction.ComputesInDoubles)}, "
        + $"{Instructions.Count(instruction => instruction.ComputesInFloats)} }},";

    /// <summary>Translates one of its instructions for one thread.</summary>
    public string Statement(Instruction instruction)
    {
        static string Case(BasicBlock target, int index) => $"case {index}: goto block{target.Number};";
        string statement = instruction.Name switch
        {
            "bra" => $"goto block{Targets[0].Number};",
            "brx" => $"switch ({instruction.Read(0, PtxType.U32)}) {{ {string.Join(' ', Targets.Select(Case))} }}",
            "ret" => "return 0;",
            _ => Statements.Of(instruction),
        };
        return instruction.Guard is null ? $"{{ {statement} }}" : $"if ({instruction.ReadGuard()}) {{ {statement} }}";
    }
}
