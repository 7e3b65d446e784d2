using SwarmActors.Core.Cars;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Threads;

namespace SwarmActors.Agents.Post;

/// <summary>
/// A place for each car's answer. It belongs to the car from when that is asked until it has answered, and otherwise to the
/// neighbourhood, which asks no car that still owes an answer.
/// </summary>
internal sealed class Pigeonholes(int cars)
{
    // About what a car's actor and its reasoning take in memory.
    private const int ActorBytes = 128;
    private const int MindBytes = 640;

    private readonly Hole[] _holes = [.. Enumerable.Repeat(new Hole { Tick = -1 }, cars)];
    private readonly (object? Actor, object? Mind)[] _owners = new (object?, object?)[cars];

    /// <summary>Only once it <see cref="Holds"/> the answer.</summary>
    public ref readonly Hole this[int car] => ref _holes[car];

    public bool Holds(int car, int tick) => Volatile.Read(ref _holes[car].Tick) == tick;

    public void Put(int car, int tick, in Decision decision)
    {
        ref var hole = ref _holes[car];
        hole.Command = decision.Command;
        hole.Position = decision.Announcement.Position;
        hole.Velocity = decision.Announcement.Velocity;
        hole.Team = decision.Announcement.Team;
        hole.Progress = decision.Progress;
        Volatile.Write(ref hole.Tick, tick);
    }

    /// <summary>Notes where in memory a car is, for <see cref="Expect"/> alone. Nothing is ever read through these.</summary>
    public void Label(int car, object actor, object? mind) => _owners[car] = (actor, mind);

    /// <summary>The car is about to be asked.</summary>
    public void Expect(int car)
    {
        Cache.Expect(_owners[car].Actor, ActorBytes);
        Cache.Expect(_owners[car].Mind, MindBytes);
        Cache.Expect(_holes[car].Progress);
    }

    /// <summary>A car's command, and what it announces for the tick after. It is as long as one cache line.</summary>
    public struct Hole
    {
        public Vec2 Command;
        public Vec2 Position;
        public Vec2 Velocity;

        /// <summary>Null if it could not answer.</summary>
        public CarProgress? Progress;
        public int Team;
        public int Tick;
    }
}
