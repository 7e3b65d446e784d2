using SwarmActors.Core.Cars;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Threads;

namespace SwarmActors.Agents.Batching;

/// <summary>
/// One slot for each car's answer to a <see cref="BatchRequest"/>. Only the car writes it, once for each request. The neighbourhood
/// reads it only after that write is complete, and sends no new request until then, so a late car can change no other answer.
/// </summary>
internal sealed class ReplySlots(int cars)
{
    // About what a car's actor, driver and behaviour take in memory.
    private const int ActorBytes = 128;
    private const int DriverBytes = 640;
    private const int BehaviourBytes = 192;

    private readonly Slot[] _slots = [.. Enumerable.Repeat(new Slot { Tick = -1 }, cars)];
    private readonly PrefetchTargets[] _targets = new PrefetchTargets[cars];

    /// <summary>Only once it <see cref="Holds"/> the answer.</summary>
    public ref readonly Slot this[int car] => ref _slots[car];

    public bool Holds(int car, int tick) => Volatile.Read(ref _slots[car].Tick) == tick;

    public void Put(int car, int tick, in Decision decision)
    {
        ref var slot = ref _slots[car];
        slot.Command = decision.Command;
        slot.Position = decision.Announcement.Position;
        slot.Velocity = decision.Announcement.Velocity;
        slot.Team = decision.Announcement.Team;
        slot.Progress = decision.Progress;
        Volatile.Write(ref slot.Tick, tick);
    }

    /// <summary>Notes where in memory a car is, for <see cref="PrefetchFor"/> alone. Nothing is ever read through these.</summary>
    public void SetPrefetchTargets(int car, object actor, Driver? driver) =>
        _targets[car] = new PrefetchTargets(actor, driver, driver?.HotObjects.Behaviour, driver?.HotObjects.Limiter);

    /// <summary>The car is about to be asked.</summary>
    public void PrefetchFor(int car)
    {
        Prefetch.Hint(_targets[car].Actor, ActorBytes);
        Prefetch.Hint(_targets[car].Driver, DriverBytes);
        Prefetch.Hint(_targets[car].Behaviour, BehaviourBytes);
        Prefetch.Hint(_targets[car].Limiter);
        Prefetch.Hint(_slots[car].Progress);
    }

    /// <summary>A car's command, and what it announces for the tick after. It is as long as one cache line.</summary>
    public struct Slot
    {
        public Vec2 Command;
        public Vec2 Position;
        public Vec2 Velocity;

        /// <summary>Null if it could not answer.</summary>
        public CarProgress? Progress;
        public int Team;
        public int Tick;
    }

    private readonly record struct PrefetchTargets(object? Actor, object? Driver, object? Behaviour, object? Limiter);
}
