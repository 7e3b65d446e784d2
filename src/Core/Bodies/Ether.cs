namespace SwarmActors.Core.Bodies;

/// <summary>All that can be heard in one tick, of which each body gets its <see cref="Earshot"/>.</summary>
/// <param name="Near">For each car, the bodies that may be in its range.</param>
public readonly record struct Ether(
    ImmutableArray<Heard> Board,
    ImmutableArray<ImmutableArray<int>> Near,
    ImmutableArray<int> Parked
)
{
    public Earshot EarshotOf(int body) => new(Board, body < Near.Length ? Near[body] : [], Parked);
}
