namespace SwarmActors.Tests.Support;

/// <summary>A hash of numbers, which is the same on every machine.</summary>
internal sealed class Fingerprint
{
    private ulong _hash = 0xcbf29ce484222325;

    public void Add(params ReadOnlySpan<double> values)
    {
        foreach (var value in values)
            _hash = (ulong.RotateLeft(_hash, 29) ^ BitConverter.DoubleToUInt64Bits(value + 0.0)) * 0x100000001b3;
    }

    public override string ToString() => $"{_hash:x16}";
}
