using SwarmActors.Core.Cars;

namespace SwarmActors.Agents.Post;

/// <summary>
/// A place for each car's answer. It belongs to the car from when that is asked until it has answered, and otherwise to the
/// neighbourhood, which asks no car that still owes an answer.
/// </summary>
internal sealed class Pigeonholes(int cars)
{
    private readonly Hole[] _holes = [.. Enumerable.Repeat(new Hole { Tick = -1 }, cars)];

    /// <summary>Only once it <see cref="Holds"/> the answer.</summary>
    public ref readonly Decision this[int car] => ref _holes[car].Decision;

    public bool Holds(int car, int tick) => Volatile.Read(ref _holes[car].Tick) == tick;

    public void Put(int car, int tick, in Decision decision)
    {
        ref var hole = ref _holes[car];
        hole.Decision = decision;
        Volatile.Write(ref hole.Tick, tick);
    }

    private struct Hole
    {
        public Decision Decision;
        public int Tick;
    }
}
