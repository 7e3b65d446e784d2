using System.Runtime.InteropServices;

namespace SwarmActors.Gateways.Radio;

/// <summary>Finds the XBee API's frames in a stream of bytes, however it is cut up or damaged.</summary>
/// <param name="escaped">For API mode 2.</param>
public sealed class ApiFrameReader(bool escaped)
{
    // The longest payload, 255 bytes, and the longest header, with some to spare.
    private const int MaxLength = 300;
    private const int HeaderSize = 3;

    // The unescaped bytes of the unfinished frame, starting with its delimiter.
    private readonly List<byte> _buffer = [];
    private bool _isEscaping;

    public void Read(ReadOnlySpan<byte> bytes, Action<ApiFrame> onFrame)
    {
        foreach (var value in bytes)
        {
            if (escaped && value == ApiFrame.Delimiter)
                _buffer.Clear();
            var isEscaped = _isEscaping && value != ApiFrame.Delimiter;
            _isEscaping = escaped && !isEscaped && value == ApiFrame.Escape;
            if (!_isEscaping && (_buffer.Count > 0 || value == ApiFrame.Delimiter))
                _buffer.Add(isEscaped ? (byte)(value ^ ApiFrame.EscapeMask) : value);
            Scan(onFrame);
        }
    }

    private void Scan(Action<ApiFrame> onFrame)
    {
        while (_buffer.Count > HeaderSize)
        {
            var buffered = CollectionsMarshal.AsSpan(_buffer);
            var length = buffered[1] << 8 | buffered[2];
            var isPlausible = length <= MaxLength && ApiFrame.IsKnown(buffered[HeaderSize]);
            if (isPlausible && buffered.Length <= HeaderSize + length)
                return;

            var frame =
                isPlausible && ApiFrame.Checksum(buffered.Slice(HeaderSize, length)) == buffered[HeaderSize + length]
                    ? ApiFrame.Decode(buffered.Slice(HeaderSize, length))
                    : null;

            // In mode 1 the delimiter may have been data, and the true start may be among the bytes after it.
            var used = frame is null ? 1 : HeaderSize + length + 1;
            var next = escaped ? -1 : buffered[used..].IndexOf(ApiFrame.Delimiter);
            _buffer.RemoveRange(0, next < 0 ? buffered.Length : used + next);
            if (frame is not null)
                onFrame(frame);
        }
    }
}
