namespace SwarmActors.Core.Bodies;

/// <summary>
/// Every body's announcement in one tick, with the neighbour lists. Each body reads its part as an <see cref="Earshot"/>.
/// </summary>
/// <param name="Near">For each car, the bodies that may be in its range.</param>
public readonly record struct Ether(
    ImmutableArray<Heard> Board,
    ImmutableArray<ImmutableArray<int>> Near,
    ImmutableArray<int> Parked
)
{
    public Earshot EarshotOf(int body) => new(Board, body < Near.Length ? Near[body] : [], Parked);
}
