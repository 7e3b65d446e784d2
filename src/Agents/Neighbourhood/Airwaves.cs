using System.Runtime.InteropServices;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>Carries announcements to the cars in range. It knows of a body only what that body has announced.</summary>
internal sealed class Airwaves
{
    // Seconds for which a moving body's last announcement is extrapolated. After that it is forgotten.
    private const double Memory = 0.5;

    private readonly TickRate _rate;
    private readonly int _memoryTicks;
    private readonly Announcement[] _sent;
    private readonly Announcement?[] _delivered;
    private readonly bool[] _lost;
    private readonly Vec2[] _listeners;
    private readonly Vec2[] _speakers;
    private ImmutableArray<double> _ranges = [];
    private NeighbourLists _near;
    private ImmutableArray<Heard> _board = [];
    private ImmutableArray<int> _parked = [];

    /// <param name="first">Every body's first announcement, by id.</param>
    /// <param name="ranges">Each car's range, by id.</param>
    public Airwaves(IEnumerable<Announcement> first, ImmutableArray<double> ranges, TickRate rate)
    {
        _rate = rate;
        _memoryTicks = rate.TicksWithin(Memory);
        _sent = [.. first];
        _delivered = new Announcement?[_sent.Length];
        _lost = new bool[_sent.Length];
        _listeners = new Vec2[ranges.Length];
        _speakers = [.. _sent.Select(announcement => announcement.Position)];
        _near = ListNeighbours(ranges);
    }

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
    public void Deliver(OpenRound round, ImmutableArray<int> parked)
    {
        _parked = parked;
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

        var board = new Heard[_sent.Length];
        for (var id = 0; id < board.Length; id++)
        {
            if (!_lost[id])
                _delivered[id] = _sent[id];
            if (_delivered[id] is { } known && (id >= round.Poses.States.Length || round.Tick - known.Tick <= _memoryTicks))
            {
                board[id] = Heard.Of(known, age: _rate.SecondsIn(round.Tick - known.Tick));
                _speakers[id] = board[id].Position;
            }
            else
            {
                board[id] = Heard.Nothing;
            }
        }

        foreach (var car in round.Poses.Absent)
            board[car] = Heard.Nothing;
        for (var car = 0; car < _listeners.Length; car++)
            _listeners[car] = round.Poses.States[car].Position;
        _near.Update(_listeners, _speakers);
        _board = ImmutableCollectionsMarshal.AsImmutableArray(board);
    }

    public Earshot EarshotOf(int body) => new(_board, body < _listeners.Length ? _near[body] : [], _parked);

    private NeighbourLists ListNeighbours(ImmutableArray<double> ranges) =>
        new([.. _sent.Select(announcement => announcement.Shape.Extent)], _ranges = ranges);
}
