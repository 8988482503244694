namespace GpuBim.StandIns.Ptx;

/// <summary>
/// Translates the instructions that reach memory or other threads, and leaves the rest to <see cref="Expressions"/>.
/// </summary>
internal static class Statements
{
    public static string Of(Instruction instruction) => (instruction.Name, instruction.Modifiers) switch
    {
        ("ld", "param" or "param.v2" or "param.v4") => Load(instruction, instruction.Address(^1)),
        ("ld", "" or "v2" or "v4") => Load(instruction, Checked(instruction, ^1, instruction.Operands.Length - 1)),
        ("st", "" or "v2" or "v4") => Store(instruction),
        ("atom", _) => Atomic(instruction, address: 1) + instruction.Write(0, "old"),
        ("red", _) => Atomic(instruction, address: 0),
        ("membar", _) => "",
        ("bar", _) => Barrier(instruction),
        ("shfl", "up" or "down" or "bfly" or "idx") => Shuffle(instruction),
        ("mov", "") when instruction.Operands.Length == 3 => MoveHalves(instruction),
        _ => Expressions.Assignment(instruction),
    };

    private static string Checked(Instruction instruction, Index address, int count) =>
        $"CHECKED({instruction.Address(address)}, {count * instruction.Type.Bytes})";

    private static string Load(Instruction load, string place)
    {
        string Element(int index) => load.Write(index, $"READ({load.Type.InC}, place + {index * load.Type.Bytes})");
        return $"const char *place = {place}; {string.Join(' ', Enumerable.Range(0, load.Operands.Length - 1).Select(Element))}";
    }

    private static string Store(Instruction store)
    {
        int count = store.Operands.Length - 1;
        string Element(int index) => $"STORE({store.Type.InC}, place + {index * store.Type.Bytes}, {store.Read(index + 1)});";
        return $"char *place = {Checked(store, 0, count)}; {string.Join(' ', Enumerable.Range(0, count).Select(Element))}";
    }

    /// <summary>Threads take turns, so a plain update is atomic.</summary>
    private static string Atomic(Instruction atomic, int address)
    {
        string value = atomic.Read(address + 1);
        string updated = atomic.Modifiers switch
        {
            "add" => $"old + {value}",
            "and" => $"old & {value}",
            "or" => $"old | {value}",
            "xor" => $"old ^ {value}",
            "min" => $"old < {value} ? old : {value}",
            "max" => $"old > {value} ? old : {value}",
            "exch" => value,
            "cas" => $"old == {value} ? {atomic.Read(address + 2)} : old",
            _ => throw atomic.Unknown(),
        };
        string type = atomic.Type.InC;
        return $"char *place = {Checked(atomic, address, 1)}; {type} old = READ({type}, place); WRITE({type}, place, {updated});";
    }

    private static string Barrier(Instruction barrier)
    {
        string Votes() => $"vote(thread, {barrier.Read(barrier.Operands.Length - 1, PtxType.Predicate)})";
        return barrier.Modifiers switch
        {
            "" => "thread->meet(thread, MEET_GROUP, 0);",
            "warp" => "thread->meet(thread, MEET_WARP, 0);",
            "red.popc" => barrier.Write(0, Votes()),
            "red.or" => barrier.Write(0, $"{Votes()} > 0"),
            "red.and" => barrier.Write(0, $"{Votes()} == group_size(thread)"),
            _ => throw barrier.Unknown(),
        };
    }

    private static string Shuffle(Instruction shuffle) => shuffle.Write(
        0, $"shuffle(thread, SHUFFLE_{shuffle.Modifiers}, {shuffle.Read(1)}, {shuffle.Read(2)}, {shuffle.Read(3)})");

    /// <summary>Packs two 32-bit registers into one of 64 bits, or unpacks them.</summary>
    private static string MoveHalves(Instruction move)
    {
        if (move.Type.Bits != 64)
        {
            throw move.Unknown();
        }

        return PtxType.OfRegister(move.Operands[0]).Bits == 64
            ? move.Write(0, $"{move.Read(1, PtxType.U32)} | (uint64_t){move.Read(2, PtxType.U32)} << 32")
            : move.Write(0, move.Read(2), PtxType.U32) + move.Write(1, $"{move.Read(2)} >> 32", PtxType.U32);
    }
}
