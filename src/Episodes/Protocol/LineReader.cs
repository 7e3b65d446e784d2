namespace SwarmActors.Episodes.Protocol;

/// <summary>Reads lines of bytes with a fixed amount of memory, however long a line is.</summary>
internal sealed class LineReader(Stream input)
{
    /// <summary>Of a longer line, only a part is kept, which is also longer than this.</summary>
    public const int MaxBytes = 65_536;

    private readonly byte[] _buffer = new byte[2 * MaxBytes];
    private int _start;
    private int _end;

    /// <summary>The next line, which is valid until the next call; null at the end of the input.</summary>
    public ReadOnlyMemory<byte>? Read()
    {
        while (true)
        {
            if (_buffer.AsSpan(_start.._end).IndexOf((byte)'\n') is >= 0 and var length)
                return Take(length, skip: 1);

            var kept = Math.Min(_end - _start, MaxBytes + 1);
            Array.Copy(_buffer, _start, _buffer, 0, kept);
            _start = 0;
            _end = kept + input.Read(_buffer.AsSpan(kept));
            if (_end > kept)
                continue;
            if (kept == 0)
                return null;
            return Take(kept, skip: 0);
        }
    }

    private ReadOnlyMemory<byte> Take(int length, int skip)
    {
        var line = _buffer.AsMemory(_start, length);
        _start += length + skip;
        return line;
    }
}
