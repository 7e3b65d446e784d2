using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Gateways.Simulation;

/// <summary>Delivers every command, exactly and on time. The delay and the time-out are in ticks.</summary>
internal sealed class PerfectLink(int delay, int timeout) : ILink
{
    /// <summary>The approximate size of one link in memory, with its queue.</summary>
    public const int Bytes = 192;

    private readonly Queue<(int Due, Vec2 Command)> _inFlight = new(delay + 2);
    private (int Due, Vec2 Command) _acting;

    public void Send(int tick, Vec2 command, ImmutableArray<Strike> strikes) => _inFlight.Enqueue((tick + delay, command));

    public Vec2 ActingAt(int tick)
    {
        while (_inFlight.TryPeek(out var next) && next.Due <= tick)
            _acting = _inFlight.Dequeue();
        return tick - _acting.Due < timeout ? _acting.Command : Vec2.Zero;
    }

    public bool IsKnownLate(int tick) => false;
}
