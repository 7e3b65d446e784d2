namespace SwarmActors.Gateways.Radio;

/// <summary>
/// A frame of the XBee API. Each type has some of the fields; <see cref="Layouts"/> says which, and in what order.
/// </summary>
public sealed record ApiFrame(ApiType Type)
{
    public const byte Delimiter = 0x7E;
    public const byte Escape = 0x7D;
    public const byte EscapeMask = 0x20;

    public const ulong Broadcast = 0xFFFF;
    public const ulong Unknown16 = 0xFFFE;

    /// <summary>The AT command that asks for the API mode.</summary>
    public const int ModeCommand = 'A' << 8 | 'P';

    private static readonly Dictionary<ApiType, ApiField[]> Layouts = new()
    {
        [ApiType.Send64] = [ApiField.FrameId, ApiField.Address64, ApiField.Options],
        [ApiType.Send16] = [ApiField.FrameId, ApiField.Address16, ApiField.Options],
        [ApiType.Received64] = [ApiField.Address64, ApiField.Rssi, ApiField.Options],
        [ApiType.Received16] = [ApiField.Address16, ApiField.Rssi, ApiField.Options],
        [ApiType.SendStatus] = [ApiField.FrameId, ApiField.Status],
        [ApiType.MeshSend] = [ApiField.FrameId, ApiField.Address64, ApiField.Address16, ApiField.Radius, ApiField.Options],
        [ApiType.MeshReceived] = [ApiField.Address64, ApiField.Address16, ApiField.Options],
        [ApiType.MeshSendStatus] = [ApiField.FrameId, ApiField.Address16, ApiField.Retries, ApiField.Status, ApiField.Discovery],
        [ApiType.AtCommand] = [ApiField.FrameId, ApiField.Command],
        [ApiType.AtReply] = [ApiField.FrameId, ApiField.Command, ApiField.Status],
        [ApiType.RemoteAtCommand] =
        [
            ApiField.FrameId,
            ApiField.Address64,
            ApiField.Address16,
            ApiField.Options,
            ApiField.Command,
        ],
        [ApiType.RemoteAtReply] = [ApiField.FrameId, ApiField.Address64, ApiField.Address16, ApiField.Command, ApiField.Status],
        [ApiType.ModemStatus] = [ApiField.Status],
    };

    private ImmutableArray<ulong> Values { get; init; } = [.. new ulong[(int)ApiField.Command + 1]];

    /// <summary>What follows the fields: a packet's payload, or a setting's value.</summary>
    public ImmutableArray<byte> Data { get; init; } = [];

    public bool IsReceived => Type is ApiType.Received16 or ApiType.Received64 or ApiType.MeshReceived;

    public ulong this[ApiField field] => Values[(int)field];

    public static bool IsKnown(byte type) => Layouts.ContainsKey((ApiType)type);

    /// <summary>
    /// Decodes a frame's type, fields and data. Returns null if the type is unknown, or the bytes are too few for it.
    /// </summary>
    public static ApiFrame? Decode(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty || !Layouts.TryGetValue((ApiType)bytes[0], out var layout) || bytes.Length <= layout.Sum(SizeOf))
            return null;
        var frame = new ApiFrame((ApiType)bytes[0]);
        bytes = bytes[1..];
        foreach (var field in layout)
        {
            var value = 0UL;
            foreach (var part in bytes[..SizeOf(field)])
                value = value << 8 | part;
            frame = frame.With(field, value);
            bytes = bytes[SizeOf(field)..];
        }

        return frame with
        {
            Data = [.. bytes],
        };
    }

    public static byte Checksum(ReadOnlySpan<byte> bytes)
    {
        var sum = 0;
        foreach (var value in bytes)
            sum += value;
        return (byte)~sum;
    }

    public ApiFrame With(ApiField field, ulong value) => this with { Values = Values.SetItem((int)field, value) };

    /// <param name="escaped">For API mode 2, which escapes the length and the checksum as well.</param>
    public byte[] Encode(bool escaped)
    {
        List<byte> body = [(byte)Type];
        foreach (var field in Layouts[Type])
        {
            for (var shift = 8 * (SizeOf(field) - 1); shift >= 0; shift -= 8)
                body.Add((byte)(this[field] >> shift));
        }

        body.AddRange(Data);
        List<byte> wire = [Delimiter];
        foreach (var value in (ReadOnlySpan<byte>)[(byte)(body.Count >> 8), (byte)body.Count, .. body, Checksum([.. body])])
        {
            if (escaped && value is Delimiter or Escape or 0x11 or 0x13)
                wire.AddRange(Escape, (byte)(value ^ EscapeMask));
            else
                wire.Add(value);
        }

        return [.. wire];
    }

    private static int SizeOf(ApiField field) =>
        field switch
        {
            ApiField.Address64 => 8,
            ApiField.Address16 or ApiField.Command => 2,
            _ => 1,
        };
}

/// <summary>The frame types of the XBee API. The mesh types are for Zigbee and DigiMesh.</summary>
public enum ApiType
{
    Send64 = 0x00,
    Send16 = 0x01,
    AtCommand = 0x08,
    MeshSend = 0x10,
    RemoteAtCommand = 0x17,
    Received64 = 0x80,
    Received16 = 0x81,
    AtReply = 0x88,
    SendStatus = 0x89,
    ModemStatus = 0x8A,
    MeshSendStatus = 0x8B,
    MeshReceived = 0x90,
    RemoteAtReply = 0x97,
}

/// <summary>The header fields that an XBee API frame can have.</summary>
public enum ApiField
{
    FrameId,
    Address64,
    Address16,
    Options,
    Rssi,
    Radius,
    Retries,
    Status,
    Discovery,

    /// <summary>The two letters of an AT command.</summary>
    Command,
}
