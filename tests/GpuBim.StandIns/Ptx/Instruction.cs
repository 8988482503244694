namespace GpuBim.StandIns.Ptx;

/// <summary>One instruction, such as cvt.rn.f32.f64 %f1, %fd2: a name, modifiers, types and operands.</summary>
internal sealed class Instruction(string operation, string[] operands, Symbols symbols)
{
    /// <summary>
    /// These change nothing here: every address space is part of one, the threads take turns, and an approximation may be exact.
    /// </summary>
    private static readonly string[] Immaterial =
        ["global", "shared", "local", "to", "volatile", "uni", "sync", "rn", "approx", "ftz"];

    private readonly string[] parts = operation.Split('.');

    public string Name => parts[0];

    public string[] Operands => operands;

    /// <summary>The predicate that must hold for it to run, if any.</summary>
    public string? Guard { get; init; }

    public bool IsJump => Name is "bra" or "brx" or "ret";

    /// <summary>The registers that it writes, unless it is atomic or meets other threads.</summary>
    public string[] Results => Name switch
    {
        "bra" or "brx" or "ret" or "st" or "membar" => [],
        "ld" => operands[..^1],
        "mov" when operands.Length == 3 && PtxType.OfRegister(operands[0]).Bits == 32 => operands[..2],
        _ => operands[..1],
    };

    /// <summary>The registers and constants that it reads, with its guard.</summary>
    public IEnumerable<string> Inputs =>
        operands.Skip(Results.Length).Append(Guard ?? "").SelectMany(operand => operand.Split('[', ']', '+', '!'));

    /// <summary>The modifiers that matter, joined by dots.</summary>
    public string Modifiers =>
        string.Join('.', parts.Skip(1).Where(part => PtxType.TryNamed(part) is null && !Immaterial.Contains(part)));

    /// <summary>The first type that is named, which is that of the result in a conversion.</summary>
    public PtxType Type => Types is [var first, ..] ? first : throw Unknown();

    /// <summary>The last type that is named, which is that of the source in a conversion.</summary>
    public PtxType SourceType => Types[^1];

    public bool ComputesInDoubles => Computes && Types.Contains(PtxType.Double);

    public bool ComputesInFloats => Computes && Types.Contains(PtxType.Single) && !ComputesInDoubles;

    private bool Computes => Name is not ("ld" or "st" or "mov" or "selp");

    private PtxType[] Types => [.. parts.Select(PtxType.TryNamed).OfType<PtxType>()];

    public string Read(int operand, PtxType? type = null) => symbols.Read(operands[operand], type ?? Type);

    public string ReadGuard() => symbols.Read(Guard!, PtxType.Predicate);

    public string Write(int operand, string value, PtxType? type = null) => symbols.Write(operands[operand], type ?? Type, value);

    public string Address(Index operand) => symbols.Address(operands[operand]);

    public NotSupportedException Unknown() =>
        new($"The instruction \"{operation} {string.Join(", ", operands)}\" is new; add it to Statements or Expressions.");
}
