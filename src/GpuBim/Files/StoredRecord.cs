using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;

namespace GpuBim.Files;

/// <summary>One finished piece of work. On disk it is a line: its CRC-32C in hexadecimal, then [key, note, values...].</summary>
/// <param name="Key">Which piece it is.</param>
/// <param name="Values">Its numbers, which read back exactly; one that is not finite reads back as NaN.</param>
/// <param name="Note">Any text, such as why it failed.</param>
internal sealed record StoredRecord(long Key, double[] Values, string Note = "")
{
    private const int Digits = 8;

    /// <summary>
    /// The record in a line without its line end, or null if the line is cut short, damaged or has another seed.
    /// </summary>
    public static StoredRecord? Parse(ReadOnlySpan<byte> line, uint seed)
    {
        line = line.TrimEnd((byte)'\r');
        if (line.Length <= Digits + 1
            || !uint.TryParse(line[..Digits], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint stated)
            || stated != Checksum(line[(Digits + 1)..], seed))
        {
            return null;
        }

        var json = new Utf8JsonReader(line[(Digits + 1)..]);
        json.Read();
        long key = json.Read() ? json.GetInt64() : 0;
        string note = json.Read() ? json.GetString()! : "";
        List<double> values = [];
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            values.Add(json.TokenType == JsonTokenType.Null ? double.NaN : json.GetDouble());
        }

        return new(key, [.. values], note);
    }

    public static uint Checksum(ReadOnlySpan<byte> bytes, uint seed = 0)
    {
        uint sum = ~seed;
        foreach (byte value in bytes)
        {
            sum = BitOperations.Crc32C(sum, value);
        }

        return ~sum;
    }

    public void WriteLine(IBufferWriter<byte> output, uint seed)
    {
        var text = new StringBuilder().Append(CultureInfo.InvariantCulture, $"[{Key},\"{JsonEncodedText.Encode(Note)}\"");
        foreach (double value in Values)
        {
            text.Append(',').Append(double.IsFinite(value) ? value.ToString("r", CultureInfo.InvariantCulture) : "null");
        }

        byte[] body = Encoding.UTF8.GetBytes(text.Append(']').ToString());
        Encoding.UTF8.GetBytes($"{Checksum(body, seed):x8} ", output);
        output.Write(body);
        output.Write("\n"u8);
    }
}
