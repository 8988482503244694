namespace GpuBim.Files;

/// <summary>The kinds of JSON value.</summary>
internal enum JsonKind
{
    Object,
    List,

    /// <summary>Text in quotes.</summary>
    Quoted,

    /// <summary>A number, true, false, null or any other word without quotes; what it must be depends on its key.</summary>
    Bare,
}

/// <summary>A JSON value as it was written.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="Line">The line on which it starts, or on which its key stands.</param>
/// <param name="Text">The text of a quoted or bare value.</param>
/// <param name="Children">The items of a list, or the members of an object.</param>
/// <param name="Key">Its key, if it is a member of an object.</param>
internal sealed record JsonSyntax(JsonKind Kind, int Line, string Text, IReadOnlyList<JsonSyntax> Children, string Key = "");
