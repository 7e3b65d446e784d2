using System.Runtime.InteropServices;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Threads;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>Carries announcements to the cars in range. It knows of a body only what that body has announced.</summary>
internal sealed class NeighbourTable
{
    // Seconds for which a moving body's last announcement is extrapolated. After that it is forgotten.
    private const double ForgetAfter = 0.5;

    private readonly TickRate _rate;
    private readonly int _forgetAfterTicks;
    private readonly Entry[] _bodies;
    private readonly BodiesInUse _inUse;
    private readonly bool[] _lost;
    private readonly Vec2[] _receivers;
    private readonly Vec2[] _senders;
    private ImmutableArray<double> _ranges = [];
    private NeighbourLists _near;
    private Heard[] _visible = [];

    /// <param name="first">Every body's first announcement, by id.</param>
    /// <param name="ranges">Each car's range, by id.</param>
    public NeighbourTable(IEnumerable<Announcement> first, ImmutableArray<double> ranges, TickRate rate)
    {
        _rate = rate;
        _forgetAfterTicks = rate.TicksWithin(ForgetAfter);
        _bodies = [.. first.Select(announcement => new Entry(announcement))];
        _inUse = new BodiesInUse(cars: ranges.Length, _bodies.Length);
        _lost = new bool[_bodies.Length];
        _receivers = new Vec2[ranges.Length];
        _senders = [.. _bodies.Select(body => body.Sent.Position)];
        _near = ListNeighbours(ranges);
    }

    public Ether Ether { get; private set; }

    /// <summary>A body whose announcements never get through, if there is one.</summary>
    public int? Hidden { get; init; }

    /// <summary>Changes the range within which some cars get announcements.</summary>
    public void SetRanges(IEnumerable<(int Car, double Range)> changes)
    {
        var ranges = _ranges.ToBuilder();
        foreach (var (car, range) in changes)
            ranges[car] = range;

        if (!ranges.SequenceEqual(_ranges))
            _near = ListNeighbours(ranges.ToImmutable());
    }

    /// <summary>Moves a fixed obstacle.</summary>
    public void Place(int body, Vec2 at) => _bodies[body].Sent.Position = at;

    public void Send(in Announcement announcement) => _bodies[announcement.Body].Sent = new MutableAnnouncement(announcement);

    /// <summary>For a car, whose kind and shape never change. Threads may call this for different cars at once.</summary>
    public void Send(int car, int tick, Vec2 position, Vec2 velocity, int team)
    {
        ref var sent = ref _bodies[car].Sent;
        sent.Tick = tick;
        sent.Position = position;
        sent.Velocity = velocity;
        sent.Team = team;
    }

    /// <summary>Fixes the announcements of this tick. What is sent from now on is for the next.</summary>
    /// <param name="parked">Cars whose actors no longer announce anything. They are announced as obstacles at their tracked positions.</param>
    /// <param name="mayOverwrite">Whether no actor can still be reading the table of the tick before.</param>
    public void Deliver(OpenRound round, ImmutableArray<int> parked, bool mayOverwrite)
    {
        foreach (var car in parked)
        {
            Send(
                new Announcement(
                    car,
                    round.Tick,
                    BodyKind.Obstacle,
                    _bodies[car].Sent.Shape,
                    round.Poses.States[car].Position,
                    Vec2.Zero,
                    Team: 0
                )
            );
        }

        Array.Clear(_lost);
        if (Hidden is { } hidden)
            _lost[hidden] = true;
        foreach (var disruption in round.Imposed)
            _lost[disruption.Body] |= disruption.Kind == DisruptionKind.Unheard;

        var isNewTable = !mayOverwrite || _visible.Length == 0;
        _visible = isNewTable ? new Heard[_bodies.Length] : _visible;
        var haveChanged = _inUse.Update(round.Poses.Absent);
        if (haveChanged)
            _near.ListOnly(_inUse.Ids);

        ParallelBlocks.For(_inUse.Ids.Length, (from, to) => Extrapolate(from, to, round.Tick, round.Poses.States));
        foreach (var id in round.Poses.Absent)
        {
            // The other bodies that are absent are so in the table already.
            if (id >= _receivers.Length && !isNewTable && !haveChanged)
                break;
            _visible[id] = Heard.Nothing;
        }

        _near.Update(_receivers, _senders);
        Ether = new Ether(ImmutableCollectionsMarshal.AsImmutableArray(_visible), _near.Lists, parked);
    }

    private void Extrapolate(int from, int to, int tick, ImmutableArray<BodyState> states)
    {
        foreach (var id in _inUse.Ids.AsSpan(from..to))
        {
            ref var known = ref _bodies[id].Delivered;
            if (!_lost[id])
                known.CopyFrom(_bodies[id].Sent);

            if (known.Shape is not null && (id >= states.Length || tick - known.Tick <= _forgetAfterTicks))
            {
                var position = known.Position + known.Velocity * _rate.SecondsIn(tick - known.Tick);
                _visible[id] = Heard.Of(known.Kind, known.Team, known.Shape, position, known.Velocity);
                _senders[id] = position;
            }
            else
            {
                _visible[id] = Heard.Nothing;
            }

            if (id < _receivers.Length)
                _receivers[id] = states[id].Position;
        }
    }

    private NeighbourLists ListNeighbours(ImmutableArray<double> ranges) =>
        new NeighbourLists([.. _bodies.Select(body => body.Sent.Shape.Extent)], _ranges = ranges).ListOnly(_inUse.Ids);

    private struct Entry(Announcement first)
    {
        public MutableAnnouncement Sent = new(first);

        /// <summary>The newest that got through. It has no shape until one has.</summary>
        public MutableAnnouncement Delivered;
    }

    /// <summary>An <see cref="Announcement"/> that is changed in place. Copying a whole struct that holds a reference is slow.</summary>
    private struct MutableAnnouncement(Announcement announcement)
    {
        public Vec2 Position = announcement.Position;
        public Vec2 Velocity = announcement.Velocity;
        public Shape Shape = announcement.Shape;
        public BodyKind Kind = announcement.Kind;
        public int Tick = announcement.Tick;
        public int Team = announcement.Team;

        public void CopyFrom(in MutableAnnouncement other)
        {
            Position = other.Position;
            Velocity = other.Velocity;
            Shape = other.Shape;
            Kind = other.Kind;
            Tick = other.Tick;
            Team = other.Team;
        }
    }
}
