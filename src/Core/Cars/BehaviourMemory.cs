using MessagePack;

namespace SwarmActors.Core.Cars;

/// <summary>What a car's behaviour last saved.</summary>
/// <param name="Since">The tick from which that behaviour has been in force. A later behaviour does not get this memory.</param>
[MessagePackObject]
public sealed record BehaviourMemory([property: Key(0)] int Since, [property: Key(1)] ImmutableArray<double> Values)
{
    public bool Equals(BehaviourMemory? other) => other is not null && Holds(other.Since, other.Values.AsSpan());

    public override int GetHashCode() => Since;

    internal bool Holds(int since, ReadOnlySpan<double> values) => Since == since && Values.AsSpan().SequenceEqual(values);
}
