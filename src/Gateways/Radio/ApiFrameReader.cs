using System.Runtime.InteropServices;

namespace SwarmActors.Gateways.Radio;

/// <summary>Finds the XBee API's frames in a stream of bytes, however it is cut up or damaged.</summary>
/// <param name="escaped">For API mode 2.</param>
public sealed class ApiFrameReader(bool escaped)
{
    // The longest payload, 255 bytes, and the longest header, with some to spare.
    private const int Longest = 300;
    private const int Header = 3;

    // From a delimiter on, unescaped.
    private readonly List<byte> _held = [];
    private bool _isEscaping;

    public void Read(ReadOnlySpan<byte> bytes, Action<ApiFrame> found)
    {
        foreach (var value in bytes)
        {
            if (escaped && value == ApiFrame.Delimiter)
                _held.Clear();
            var isEscaped = _isEscaping && value != ApiFrame.Delimiter;
            _isEscaping = escaped && !isEscaped && value == ApiFrame.Escape;
            if (!_isEscaping && (_held.Count > 0 || value == ApiFrame.Delimiter))
                _held.Add(isEscaped ? (byte)(value ^ ApiFrame.EscapeMask) : value);
            Scan(found);
        }
    }

    private void Scan(Action<ApiFrame> found)
    {
        while (_held.Count > Header)
        {
            var held = CollectionsMarshal.AsSpan(_held);
            var length = held[1] << 8 | held[2];
            var isPlausible = length <= Longest && ApiFrame.IsKnown(held[Header]);
            if (isPlausible && held.Length <= Header + length)
                return;

            var frame =
                isPlausible && ApiFrame.Checksum(held.Slice(Header, length)) == held[Header + length]
                    ? ApiFrame.Decode(held.Slice(Header, length))
                    : null;

            // In mode 1 the delimiter may have been data, and the true start may be among the bytes after it.
            var used = frame is null ? 1 : Header + length + 1;
            var next = escaped ? -1 : held[used..].IndexOf(ApiFrame.Delimiter);
            _held.RemoveRange(0, next < 0 ? held.Length : used + next);
            if (frame is not null)
                found(frame);
        }
    }
}
