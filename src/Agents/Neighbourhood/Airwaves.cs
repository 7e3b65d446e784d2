using System.Runtime.InteropServices;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Threads;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>Carries announcements to the cars in range. It knows of a body only what that body has announced.</summary>
internal sealed class Airwaves
{
    // Seconds for which a moving body's last announcement is extrapolated. After that it is forgotten.
    private const double Memory = 0.5;

    private readonly TickRate _rate;
    private readonly int _memoryTicks;
    private readonly Announcement[] _sent;

    // The default until one has been.
    private readonly Announcement[] _delivered;
    private readonly bool[] _lost;
    private readonly Vec2[] _listeners;
    private readonly Vec2[] _speakers;
    private ImmutableArray<double> _ranges = [];
    private NeighbourLists _near;
    private Heard[] _board = [];

    /// <param name="first">Every body's first announcement, by id.</param>
    /// <param name="ranges">Each car's range, by id.</param>
    public Airwaves(IEnumerable<Announcement> first, ImmutableArray<double> ranges, TickRate rate)
    {
        _rate = rate;
        _memoryTicks = rate.TicksWithin(Memory);
        _sent = [.. first];
        _delivered = new Announcement[_sent.Length];
        _lost = new bool[_sent.Length];
        _listeners = new Vec2[ranges.Length];
        _speakers = [.. _sent.Select(announcement => announcement.Position)];
        _near = ListNeighbours(ranges);
    }

    public Ether Ether { get; private set; }

    /// <summary>Someone has changed how far some cars hear.</summary>
    public void Retune(IEnumerable<(int Car, double Range)> changes)
    {
        var ranges = _ranges.ToBuilder();
        foreach (var (car, range) in changes)
            ranges[car] = range;

        if (!ranges.SequenceEqual(_ranges))
            _near = ListNeighbours(ranges.ToImmutable());
    }

    /// <summary>Someone has moved a fixed obstacle.</summary>
    public void Place(int body, Vec2 at) => _sent[body] = _sent[body] with { Position = at };

    public void Send(in Announcement announcement) => _sent[announcement.Body] = announcement;

    /// <summary>Settles what can be heard in this tick. What is sent from now on is for the next.</summary>
    /// <param name="parked">Cars that can no longer speak for themselves, and are heard as obstacles where they are seen.</param>
    /// <param name="mayOverwrite">Whether nobody can still be listening to the tick before.</param>
    public void Deliver(OpenRound round, ImmutableArray<int> parked, bool mayOverwrite)
    {
        foreach (var car in parked)
        {
            _sent[car] = new Announcement(
                car,
                round.Tick,
                BodyKind.Obstacle,
                _sent[car].Shape,
                round.Poses.States[car].Position,
                Vec2.Zero,
                Team: 0
            );
        }

        Array.Clear(_lost);
        foreach (var disruption in round.Imposed)
            _lost[disruption.Body] |= disruption.Kind == DisruptionKind.Unheard;

        _board = mayOverwrite && _board.Length > 0 ? _board : new Heard[_sent.Length];
        Lanes.For(_board.Length, (from, to) => Post(from, to, round.Tick, round.Poses.States));
        foreach (var car in round.Poses.Absent)
            _board[car] = Heard.Nothing;

        _near.Update(_listeners, _speakers);
        Ether = new Ether(ImmutableCollectionsMarshal.AsImmutableArray(_board), _near.Lists, parked);
    }

    private void Post(int from, int to, int tick, ImmutableArray<BodyState> states)
    {
        for (var id = from; id < to; id++)
        {
            ref var known = ref _delivered[id];
            if (!_lost[id])
                known = _sent[id];

            if (known.Shape is not null && (id >= states.Length || tick - known.Tick <= _memoryTicks))
            {
                _board[id] = Heard.Of(known, age: _rate.SecondsIn(tick - known.Tick));
                _speakers[id] = _board[id].Position;
            }
            else
            {
                _board[id] = Heard.Nothing;
            }

            if (id < _listeners.Length)
                _listeners[id] = states[id].Position;
        }
    }

    private NeighbourLists ListNeighbours(ImmutableArray<double> ranges) =>
        new([.. _sent.Select(announcement => announcement.Shape.Extent)], _ranges = ranges);
}
