using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Tracking;

/// <summary>
/// Estimates the bodies' states from measured poses. It accepts a pose only if the body can have moved and turned that far, and a
/// body with no accepted pose for too long counts as not seen. It reads no clock, so the same readings always give the same
/// result.
/// </summary>
public sealed class Estimator
{
    // Radians. No body turns this far within FlipSeconds, so such a change is a flipped pose.
    private const double FlipAngle = 1.2;

    private const double FlipSeconds = 0.1;

    // After this long a flipped heading is accepted, since the pose before may have been the wrong one. That never applies to a
    // car, which would drive the wrong way on a flipped pose.
    private const double MaxFlipSeconds = 2;

    private readonly double _staleAfter;
    private readonly TrackedBody[] _subjects;
    private readonly Dictionary<int, TrackedBody> _byId;

    public Estimator(Scenario scenario, Sensing sensing)
    {
        var bodies = scenario.ListBodies();
        var limits = scenario.Disabled.HasFlag(Safeguards.StaleCheck) ? sensing with { StaleAfter = scenario.Duration } : sensing;
        _subjects = [.. sensing.Bodies.Select(id => new TrackedBody(bodies[id], MotionLimitsOf(id), limits))];
        _staleAfter = limits.StaleAfter;
        _byId = _subjects.ToDictionary(subject => subject.Track.Id);

        IMotionLimits MotionLimitsOf(int id) =>
            id < scenario.Cars.Length
                ? new CarMotionLimits(scenario.Cars[id], sensing, scenario.Rate)
                : new UncommandedMotionLimits(ScriptOf(id).MaxAccel, ScriptOf(id).MaxBraking);

        Script ScriptOf(int id) => scenario.Scripted[id - scenario.Cars.Length].Script;
    }

    /// <summary>Takes one tick's readings, and gives <paramref name="others"/> with the tracked bodies filled in.</summary>
    public Poses Update(Readings readings, Poses others)
    {
        foreach (var sighting in readings.Sightings)
        {
            if (_byId.TryGetValue(sighting.Body, out var subject))
                Filter(subject, sighting, readings.Now);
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
            if (subject.HeadingWatch?.IsUnknown(subject.Track) == true)
                troubles.Add(new Trouble(doubt.Body, TroubleKind.UnknownHeading));
            if (subject.MotionLimits.Check(subject.Track, readings.Now) is { } violation)
            {
                troubles.Add(new Trouble(doubt.Body, violation));
            }
            else if (!subject.Track.IsSeen)
            {
                troubles.Add(
                    new Trouble(
                        doubt.Body,
                        ArePosesLate(subject, readings.Now) ? TroubleKind.Stale : subject.Rejection,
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
    public void Note(ImmutableArray<Vec2> commands) => Note(commands, limits: null);

    /// <param name="limits">Those of the onboard cars, by id.</param>
    internal void Note(ImmutableArray<Vec2> commands, ImmutableDictionary<int, CommandLimits>? limits)
    {
        foreach (var subject in _subjects)
        {
            (subject.MotionLimits as CarMotionLimits)?.Note(
                commands[subject.Track.Id],
                limits?.GetValueOrDefault(subject.Track.Id).Margin ?? default
            );
        }
    }

    private bool ArePosesLate(TrackedBody subject, double now) =>
        now - subject.LastArrivedAt < _staleAfter && now - subject.Last?.Time > _staleAfter + Sensing.Window;

    private void Filter(TrackedBody subject, Sighting sighting, double now)
    {
        var track = subject.Track;
        var last = subject.Last;
        if (!(sighting.Time > track.Time) || !sighting.Position.IsFinite())
            return;
        subject.Last = sighting;
        subject.LastArrivedAt = now;

        // A camera's measurements always jitter, so a pose that is the same to the bit was not measured again.
        // Odometry does repeat at rest, but a body that was under way cannot have come to rest at once.
        if (last?.Repeats(sighting) == true && !(sighting.IsAtRest && track.MayStand))
        {
            subject.Rejection = TroubleKind.Frozen;
            return;
        }

        // Given time, a body could really turn as far as a flip. So an observed flip is remembered until the pose flips back.
        var isSoon = sighting.Time - last?.Time <= FlipSeconds;
        if (!subject.MotionLimits.IsCar && (!isSoon || sighting.Time - subject.FlippedAt > MaxFlipSeconds))
        {
            if (subject.FlippedAt is not null)
                subject.HeadingWatch?.NoteAcceptedFlip();
            subject.FlippedAt = null;
        }
        else if (Math.Abs(PortableMath.Wrap(sighting.Heading - (last?.Heading ?? 0))) > FlipAngle)
        {
            subject.FlippedAt =
                isSoon && subject.Rejection == TroubleKind.Hidden && track.CanReach(sighting) ? sighting.Time : null;
        }

        // A swap is cleared for both bodies at once. The first to be filtered decides, since it still has both streams to
        // compare.
        var other = FindSwappedBody(subject, sighting);
        if (other is null && subject.Swap?.With is { } partner && partner.Swap?.With == subject)
            partner.Swap = null;
        subject.Swap = other is null ? null : (other, sighting.Position);
        var rejection =
            subject.Swap is not null ? TroubleKind.Swapped
            : !track.CanReach(sighting) ? TroubleKind.Jumped
            : subject.FlippedAt is not null || !track.CanTurnTo(sighting) ? TroubleKind.Flipped
            : (TroubleKind?)null;
        subject.Rejection = rejection ?? TroubleKind.Hidden;
        if (rejection is null)
            track.Accept(sighting);
    }

    /// <summary>The body that this sighting really shows, if it is not the one that it names.</summary>
    private TrackedBody? FindSwappedBody(TrackedBody subject, Sighting sighting)
    {
        // Two unseen bodies could soon each have reached the other's position. So a swap is followed until it is undone.
        if (subject.Swap is var (other, place))
        {
            var toItself =
                other.Swap is var (partner, own) && partner == subject
                    ? (sighting.Position - own).Length
                    : subject.Track.DistanceTo(sighting);
            return (sighting.Position - place).Length < toItself ? other : null;
        }

        return subject.Track.CanReach(sighting) ? null : FindBodyThatCanReach(sighting);
    }

    private TrackedBody? FindBodyThatCanReach(Sighting sighting) =>
        Array.Find(_subjects, candidate => candidate.Track.IsSeen && candidate.Track.CanReach(sighting));

    /// <summary>The filter's state for one body.</summary>
    private sealed class TrackedBody(Body body, IMotionLimits motionLimits, Sensing sensing)
    {
        public Track Track { get; } = new(body, motionLimits, sensing);

        public IMotionLimits MotionLimits => motionLimits;

        /// <summary>Null unless it has an outline.</summary>
        public HeadingWatch? HeadingWatch { get; } = body.Shape.Polygon is null ? null : new();

        /// <summary>Its newest sighting, good or not.</summary>
        public Sighting? Last { get; set; }

        public double LastArrivedAt { get; set; }

        /// <summary>Why that sighting was rejected.</summary>
        public TroubleKind Rejection { get; set; }

        public double? FlippedAt { get; set; }

        /// <summary>The body whose poses arrive under this one's name, and the last such position.</summary>
        public (TrackedBody With, Vec2 Place)? Swap { get; set; }
    }
}
