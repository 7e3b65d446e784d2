using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Tracking;

/// <summary>
/// Turns sightings into poses. It uses a sighting only if the body can have got there and turned so, and a body with no good
/// sighting for too long is not seen. It reads no clock, so the same readings always give the same poses.
/// </summary>
public sealed class Estimator
{
    // Nothing turns by this many radians within this many seconds.
    private const double Flip = 1.2;
    private const double FlipsWithin = 0.1;

    // Seconds after which the flip of what is no car is let go: perhaps it was the pose before that was wrong. A car would
    // drive the wrong way on a flipped pose, so its flip is never let go.
    private const double LongestFlip = 2;

    private readonly double _staleAfter;
    private readonly Subject[] _subjects;
    private readonly Dictionary<int, Subject> _byId;

    public Estimator(Scenario scenario, Sensing sensing)
    {
        var bodies = scenario.ListBodies();
        var limits = scenario.Disabled.HasFlag(Safeguards.StaleCheck) ? sensing with { StaleAfter = scenario.Duration } : sensing;
        _subjects = [.. sensing.Bodies.Select(id => new Subject(bodies[id], MobilityOf(id), limits))];
        _staleAfter = limits.StaleAfter;
        _byId = _subjects.ToDictionary(subject => subject.Track.Id);

        IMobility MobilityOf(int id) =>
            id < scenario.Cars.Length
                ? new CarMobility(scenario.Cars[id], sensing, scenario.Rate)
                : new FreeMobility(scenario.Scripted[id - scenario.Cars.Length].Script.MaxAccel);
    }

    /// <summary>Takes one tick's readings, and gives <paramref name="others"/> with the tracked bodies filled in.</summary>
    public Poses Update(Readings readings, Poses others)
    {
        foreach (var sighting in readings.Sightings)
        {
            if (_byId.TryGetValue(sighting.Body, out var subject))
                Sift(subject, sighting, readings.Now);
        }

        var states = others.States.ToBuilder();
        var doubts = ImmutableArray.CreateBuilder<Doubt>(_subjects.Length);
        var troubles = others.Troubles.ToBuilder();
        foreach (var subject in _subjects)
        {
            if (others.Absent.Contains(subject.Track.Id))
                continue;
            var (state, doubt) = subject.Track.At(readings.Now);
            states[doubt.Body] = state;
            doubts.Add(doubt);
            if (subject.Mobility.Check(subject.Track) is { } broken)
            {
                troubles.Add(new Trouble(doubt.Body, broken));
            }
            else if (!subject.Track.IsSeen)
            {
                troubles.Add(
                    new Trouble(
                        doubt.Body,
                        IsBehind(subject, readings.Now) ? TroubleKind.Stale : subject.Refusal,
                        subject.Swap?.With.Track.Id
                    )
                );
            }
        }

        return others with
        {
            States = states.DrainToImmutable(),
            Doubts = doubts.DrainToImmutable(),
            Troubles = troubles.DrainToImmutable(),
        };
    }

    /// <summary>Takes what each car was sent in this tick.</summary>
    public void Note(ImmutableArray<Vec2> commands)
    {
        foreach (var subject in _subjects)
            (subject.Mobility as CarMobility)?.Note(commands[subject.Track.Id]);
    }

    private bool IsBehind(Subject subject, double now) =>
        now - subject.LastCameAt < _staleAfter && now - subject.Last?.Time > _staleAfter + Sensing.Window;

    private void Sift(Subject subject, Sighting sighting, double now)
    {
        var track = subject.Track;
        var last = subject.Last;
        if (!(sighting.Time > track.Time) || !sighting.Position.IsFinite())
            return;
        subject.Last = sighting;
        subject.LastCameAt = now;

        // A camera's measurements always jitter, so a pose that is the same to the bit was not measured again.
        // Odometry does repeat at rest, but a body that was under way cannot have come to rest at once.
        if (last?.Repeats(sighting) == true && !(sighting.IsAtRest && track.MayStand))
        {
            subject.Refusal = TroubleKind.Frozen;
            return;
        }

        // Given time, a body could have turned as far as a flip. So one that was seen to happen stands until the next.
        var isSoon = sighting.Time - last?.Time <= FlipsWithin;
        if (!subject.Mobility.IsCar && (!isSoon || sighting.Time - subject.FlippedAt > LongestFlip))
        {
            subject.FlippedAt = null;
        }
        else if (Math.Abs(PortableMath.Wrap(sighting.Heading - (last?.Heading ?? 0))) > Flip)
        {
            subject.FlippedAt =
                isSoon && subject.Refusal == TroubleKind.Hidden && track.CanReach(sighting) ? sighting.Time : null;
        }

        // A swap is undone for both at once. The first to be sifted knows best, since it still has both streams to go by.
        var other = Impostor(subject, sighting);
        if (other is null && subject.Swap?.With is { } mate && mate.Swap?.With == subject)
            mate.Swap = null;
        subject.Swap = other is null ? null : (other, sighting.Position);
        var refusal =
            subject.Swap is not null ? TroubleKind.Swapped
            : !track.CanReach(sighting) ? TroubleKind.Jumped
            : subject.FlippedAt is not null || !track.CanTurnTo(sighting) ? TroubleKind.Flipped
            : (TroubleKind?)null;
        subject.Refusal = refusal ?? TroubleKind.Hidden;
        if (refusal is null)
            track.Accept(sighting);
    }

    /// <summary>The body that this sighting really shows, if it is not the one that it names.</summary>
    private Subject? Impostor(Subject subject, Sighting sighting)
    {
        // Two bodies that are not seen can soon reach each other's places. So a swap is followed until it is undone.
        if (subject.Swap is var (other, place))
        {
            var toItself =
                other.Swap is var (mate, own) && mate == subject
                    ? (sighting.Position - own).Length
                    : subject.Track.DistanceTo(sighting);
            return (sighting.Position - place).Length < toItself ? other : null;
        }

        return subject.Track.CanReach(sighting)
            ? null
            : Array.Find(_subjects, candidate => candidate.Track.IsSeen && candidate.Track.CanReach(sighting));
    }

    private sealed class Subject(Body body, IMobility mobility, Sensing sensing)
    {
        public Track Track { get; } = new(body, mobility, sensing);

        public IMobility Mobility => mobility;

        /// <summary>Its newest sighting, good or not.</summary>
        public Sighting? Last { get; set; }

        public double LastCameAt { get; set; }

        /// <summary>What was wrong with that.</summary>
        public TroubleKind Refusal { get; set; }

        public double? FlippedAt { get; set; }

        /// <summary>Whose poses come under its name, and where the last of them was.</summary>
        public (Subject With, Vec2 Place)? Swap { get; set; }
    }
}
