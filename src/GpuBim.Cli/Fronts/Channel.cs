using System.Buffers;
using System.Buffers.Binary;
using System.Text.Json;

namespace GpuBim.Cli.Fronts;

/// <summary>A message between Python and its worker: a JSON object, and any bytes that go with it.</summary>
internal sealed record Message(JsonElement Head, byte[] Body);

/// <summary>
/// The two pipes between Python and its worker. A message is the lengths of its head and its body, as little-endian 32-bit
/// integers, and then those two. python/src/gpubim/_worker.py is the other end; the two always ship together.
/// </summary>
internal sealed class Channel(Stream input, Stream output)
{
    private const int PrefixLength = 2 * sizeof(int);

    private readonly Lock gate = new();

    /// <summary>Waits for the next message; null if Python has closed its end.</summary>
    public Message? Receive()
    {
        try
        {
            byte[] prefix = Read(PrefixLength);
            byte[] head = Read(BinaryPrimitives.ReadInt32LittleEndian(prefix));
            byte[] body = Read(BinaryPrimitives.ReadInt32LittleEndian(prefix.AsSpan(sizeof(int))));
            return new(JsonElement.Parse(head), body);
        }
        catch (IOException)
        {
            return null;
        }
    }

    /// <summary>Sends a note, a warning or a piece of the progress line. Any thread may call it.</summary>
    public void Send(string kind, string text) => Send(body: [], head =>
    {
        head.WriteString("kind", kind);
        head.WriteString("text", text);
    });

    /// <summary>Sends the message that ends a request.</summary>
    public void Send(Reply reply, ReadOnlySpan<byte> body) => Send(body, head =>
    {
        head.WriteString("kind", "reply");
        head.WriteNumber("code", (int)reply.Code);
        head.WritePropertyName("result");
        head.WriteRawValue(reply.Json.Length > 0 ? reply.Json : "{}", skipInputValidation: true);
    });

    public void Send(ReadOnlySpan<byte> body, Action<Utf8JsonWriter> writeMembers)
    {
        var head = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(head))
        {
            writer.WriteStartObject();
            writeMembers(writer);
            writer.WriteEndObject();
        }

        Span<byte> prefix = stackalloc byte[PrefixLength];
        BinaryPrimitives.WriteInt32LittleEndian(prefix, head.WrittenCount);
        BinaryPrimitives.WriteInt32LittleEndian(prefix[sizeof(int)..], body.Length);
        lock (gate)
        {
            output.Write([.. prefix, .. head.WrittenSpan]);
            output.Write(body);
            output.Flush();
        }
    }

    private byte[] Read(int length)
    {
        byte[] bytes = new byte[length];
        input.ReadExactly(bytes);
        return bytes;
    }
}
