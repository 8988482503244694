using System.Globalization;
using System.Text;

namespace GpuBim.Files;

/// <summary>Walks over the characters of JSON with comments, counting lines whichever way they end.</summary>
internal sealed class JsonScanner(string text, string? file)
{
    private int position;
    private int lineStart;

    public int Line { get; private set; } = 1;

    public bool AtEnd => position == text.Length;

    /// <summary>The next character, or a zero at the end.</summary>
    public char Next => AtEnd ? '\0' : text[position];

    public bool AtWord => char.IsLetterOrDigit(Next) || Next is '-' or '+' or '.' or '_' or '\u2212';

    private ReadOnlySpan<char> Rest => text.AsSpan(position);

    private bool AtLineEnd => AtEnd || Next is '\n' or '\r';

    public InvalidInputException Error(string message) =>
        new Place(file, Line, $"column {position - lineStart + 1}").Error(message);

    /// <summary>The error for finding the next character where something else belongs.</summary>
    public InvalidInputException Expected(string what) => Error(Next switch
    {
        _ when AtEnd => $"the text ends where {what} should follow; complete it.",
        '\'' or (>= '\u2018' and <= '\u201E') => $"found the quotation mark {Next}; use straight double quotes (\").",
        _ => $"found {Wording.Quote(Next.ToString())}, which is not valid JSON here; write {what}.",
    });

    /// <summary>Steps over the character if it comes next.</summary>
    public bool Take(char wanted)
    {
        bool found = Next == wanted;
        position += found ? 1 : 0;
        return found;
    }

    /// <summary>Steps over white space and comments, and says whether there were any.</summary>
    public bool SkipSpace()
    {
        int start = position;
        while (true)
        {
            if (char.IsWhiteSpace(Next) || Next is '\uFEFF' or '\u200B')
            {
                Advance();
            }
            else if (Next == '#' || Rest is ['/', '/', ..])
            {
                int length = Rest.IndexOfAny('\n', '\r');
                position += length < 0 ? Rest.Length : length;
            }
            else if (Rest is ['/', '*', ..])
            {
                SkipBlockComment();
            }
            else
            {
                return position > start;
            }
        }
    }

    /// <summary>Reads a number or another word without quotes.</summary>
    public string ReadWord()
    {
        int start = position;
        while (AtWord)
        {
            position++;
        }

        return text[start..position];
    }

    /// <summary>Reads the text between the quote that comes next and its partner.</summary>
    public string ReadQuoted()
    {
        var result = new StringBuilder();
        position++;
        while (!Take('"'))
        {
            if (AtLineEnd)
            {
                throw Error("a quote is not closed on this line; add the missing \".");
            }

            result.Append(Take('\\') ? ReadEscape() : text[position++]);
        }

        return result.ToString();
    }

    private char ReadEscape()
    {
        if (Rest is ['u', _, _, _, _, ..]
            && ushort.TryParse(Rest[1..5], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ushort code))
        {
            position += 5;
            return (char)code;
        }

        int index = "\"\\/bfnrt".IndexOf(Next);
        if (index < 0)
        {
            throw Error(@"this backslash starts no JSON escape; write \\ for a backslash, or save the file as UTF-8.");
        }

        position++;
        return "\"\\/\b\f\n\r\t"[index];
    }

    private void SkipBlockComment()
    {
        int inside = Rest[2..].IndexOf("*/");
        if (inside < 0)
        {
            throw Error("this comment is not closed; end it with */.");
        }

        for (int end = position + inside + 4; position < end;)
        {
            Advance();
        }
    }

    /// <summary>CR LF is one line end, and so is CR CR LF, which a second conversion to Windows makes of it.</summary>
    private void Advance()
    {
        bool endsLine = Rest is ['\n', ..] or (['\r', ..] and not ([_, '\n', ..] or [_, '\r', '\n', ..]));
        position++;
        if (endsLine)
        {
            Line++;
            lineStart = position;
        }
    }
}
