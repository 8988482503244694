namespace GpuBim.StandIns.Ptx;

/// <summary>Translates the instructions that compute one register from others.</summary>
internal static class Expressions
{
    public static string Assignment(Instruction instruction)
    {
        PtxType type = instruction.Type;
        return (instruction.Name, instruction.Modifiers) switch
        {
            ("mov" or "cvta", "") => instruction.Write(0, instruction.Read(1)),
            ("selp", "") => instruction.Write(
                0, $"{instruction.Read(3, PtxType.Predicate)} ? {instruction.Read(1)} : {instruction.Read(2)}"),
            ("setp", _) => instruction.Write(0, Comparison(instruction), PtxType.Predicate),
            ("testp", _) => instruction.Write(0, Test(instruction), PtxType.Predicate),
            ("cvt", _) => instruction.Write(0, Conversion(instruction)),
            ("mul", "wide") => instruction.Write(0, WideProduct(instruction), type with { Bits = 2 * type.Bits }),
            ("popc", "") => instruction.Write(0, $"__builtin_popcountll({instruction.Read(1)})", PtxType.U32),
            ("clz", "") => instruction.Write(0, LeadingZeros(instruction.Read(1), type.Bits), PtxType.U32),
            _ => instruction.Write(0, type.IsReal ? Real(instruction) : Integer(instruction)),
        };
    }

    private static string Real(Instruction instruction)
    {
        string[] x = [.. instruction.Operands.Skip(1).Select((_, index) => instruction.Read(index + 1))];
        string Call(string function) => $"{function}{(instruction.Type.Bits == 32 ? "f" : "")}({string.Join(", ", x)})";
        return instruction.Modifiers.Length > 0 ? throw instruction.Unknown() : instruction.Name switch
        {
            "add" => $"{x[0]} + {x[1]}",
            "sub" => $"{x[0]} - {x[1]}",
            "mul" => $"{x[0]} * {x[1]}",
            "div" => $"{x[0]} / {x[1]}",
            "neg" => $"-{x[0]}",
            "rcp" => $"1 / {x[0]}",
            "rsqrt" => $"1 / {Call("sqrt")}",
            "copysign" => $"copysign({x[1]}, {x[0]})",
            "abs" or "min" or "max" => Call($"f{instruction.Name}"),
            "fma" or "sqrt" or "sin" or "cos" or "tanh" => Call(instruction.Name),
            "ex2" => Call("exp2"),
            "lg2" => Call("log2"),
            _ => throw instruction.Unknown(),
        };
    }

    /// <summary>Sums and products are formed without a sign, where C lets them wrap as PTX does.</summary>
    private static string Integer(Instruction instruction)
    {
        PtxType type = instruction.Type;
        string X(int operand) => instruction.Read(operand);
        string Bits(int operand) => instruction.Read(operand, type.Unsigned);
        string Shift() => instruction.Read(2, PtxType.U32);
        return (instruction.Name, instruction.Modifiers) switch
        {
            ("add", "") => $"{Bits(1)} + {Bits(2)}",
            ("sub", "") => $"{Bits(1)} - {Bits(2)}",
            ("mul", "lo") => $"1u * {Bits(1)} * {Bits(2)}",
            ("mad", "lo") => $"1u * {Bits(1)} * {Bits(2)} + {Bits(3)}",
            ("div", "") => $"{X(2)} ? {X(1)} / {X(2)} : -1",
            ("rem", "") => $"{X(2)} ? {X(1)} % {X(2)} : -1",
            ("neg", "") => $"-{Bits(1)}",
            ("abs", "") => $"{X(1)} < 0 ? -{Bits(1)} : {Bits(1)}",
            ("min", "") => $"{X(1)} < {X(2)} ? {X(1)} : {X(2)}",
            ("max", "") => $"{X(1)} > {X(2)} ? {X(1)} : {X(2)}",
            ("and", "") => $"{X(1)} & {X(2)}",
            ("or", "") => $"{X(1)} | {X(2)}",
            ("xor", "") => $"{X(1)} ^ {X(2)}",
            ("not", "") => type == PtxType.Predicate ? $"!{X(1)}" : $"~{X(1)}",
            ("shl", "") => $"{Shift()} < {type.Bits} ? {Bits(1)} << {Shift()} : 0",
            ("shr", "") => $"{Shift()} < {type.Bits} ? {X(1)} >> {Shift()} : {X(1)} >> {type.Bits - 1} >> 1",
            _ => throw instruction.Unknown(),
        };
    }

    private static string WideProduct(Instruction product) =>
        $"({(product.Type with { Bits = 2 * product.Type.Bits }).InC}){product.Read(1)} * {product.Read(2)}";

    private static string LeadingZeros(string value, int bits) => $"{value} ? __builtin_clzll({value}) - {64 - bits} : {bits}";

    /// <summary>A comparison whose name ends in u is also true if either number is NaN.</summary>
    private static string Comparison(Instruction comparison)
    {
        string a = comparison.Read(1), b = comparison.Read(2);
        string[] modifiers = comparison.Modifiers.Split('.');
        string result = modifiers[0] switch
        {
            "eq" => $"{a} == {b}",
            "ne" => $"{a} < {b} || {a} > {b}",
            "lt" or "lo" => $"{a} < {b}",
            "le" or "ls" => $"{a} <= {b}",
            "gt" or "hi" => $"{a} > {b}",
            "ge" or "hs" => $"{a} >= {b}",
            "equ" => $"!({a} < {b} || {a} > {b})",
            "neu" => $"{a} != {b}",
            "ltu" => $"!({a} >= {b})",
            "leu" => $"!({a} > {b})",
            "gtu" => $"!({a} <= {b})",
            "geu" => $"!({a} < {b})",
            _ => throw comparison.Unknown(),
        };
        return modifiers switch
        {
            [_] => result,
            [_, "or"] => $"({result}) || {comparison.Read(3, PtxType.Predicate)}",
            [_, "and"] => $"({result}) && {comparison.Read(3, PtxType.Predicate)}",
            _ => throw comparison.Unknown(),
        };
    }

    private static string Test(Instruction test) => test.Modifiers switch
    {
        "finite" => $"!!isfinite({test.Read(1)})",
        "infinite" => $"!!isinf({test.Read(1)})",
        "notanumber" => $"!!isnan({test.Read(1)})",
        _ => throw test.Unknown(),
    };

    private static string Conversion(Instruction conversion)
    {
        PtxType from = conversion.SourceType, to = conversion.Type;
        string value = conversion.Read(1, from);
        string rounded = conversion.Modifiers switch
        {
            "" => value,
            "rzi" => $"trunc({value})",
            "rni" => $"rint({value})",
            "rmi" => $"floor({value})",
            "rpi" => $"ceil({value})",
            _ => throw conversion.Unknown(),
        };
        string limits = to.Kind == 's' ? $"INT{to.Bits}_MIN, INT{to.Bits}_MAX" : $"0, UINT{to.Bits}_MAX";
        return from.IsReal && !to.IsReal ? $"SATURATED({to.InC}, {limits}, {rounded})" : rounded;
    }
}
