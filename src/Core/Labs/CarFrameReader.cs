namespace SwarmActors.Core.Labs;

/// <summary>Finds the frames of the car protocol in a stream of bytes, however it is cut up or damaged.</summary>
public sealed class CarFrameReader
{
    private readonly byte[] _bytes = new byte[CarFrame.Length];
    private int _count = CarFrame.Length;

    public void Read(ReadOnlySpan<byte> bytes, Action<CarFrame> found)
    {
        foreach (var value in bytes)
        {
            _count = value > sbyte.MaxValue ? 0 : _count;
            if (_count == CarFrame.Length)
                continue;
            _bytes[_count++] = value;
            if (_count == CarFrame.Length && CarFrame.Decode(_bytes) is { } frame)
                found(frame);
        }
    }
}
