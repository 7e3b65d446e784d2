using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Tracking;

/// <summary>One body's good sightings, and what follows from them: where it is now, and where it can be next.</summary>
internal sealed class Track(Body body, IMotionLimits motionLimits, Sensing sensing)
{
    // Metres by which a sighting may exceed the possible motion, for timing jitter and markers that wobble.
    private const double PositionMargin = 0.03;

    // The same in radians.
    private const double HeadingMargin = 0.4;

    // Metres that a car may have crept since its start was measured.
    private const double StartMargin = 0.1;

    // The cosine of the greatest change of tilt. Nothing here leaves the floor.
    private const double MinTiltCosine = 0.7;

    // Seconds. Over less than this, a velocity would be mostly noise.
    private const double MinSpan = 0.029;

    private readonly List<Sighting> _recent = [];

    // While the body is not seen: the disc that it must be in. Null while it is seen.
    private (Vec2 Centre, double Radius)? _unseenBounds = (
        body.Start.Position,
        motionLimits.IsCar ? StartMargin : double.PositiveInfinity
    );

    public int Id => body.Id;

    public bool IsSeen => _unseenBounds is null;

    /// <summary>The mean over the last <see cref="Span"/> seconds of sightings.</summary>
    public Vec2 Velocity => Span < MinSpan ? Vec2.Zero : (_recent[^1].Position - _recent[0].Position) / Span;

    public double Span => _recent.Count == 0 ? 0 : _recent[^1].Time - _recent[0].Time;

    /// <summary>When its last good sighting was captured.</summary>
    public double Time => _recent.Count == 0 ? double.NegativeInfinity : _recent[^1].Time;

    public double Heading => _recent.Count == 0 ? body.Start.Heading : _recent[^1].Heading;

    /// <summary>m/s of <see cref="Velocity"/> that may be noise.</summary>
    public double Noise => sensing.Error / Math.Max(Span, MinSpan);

    /// <summary>Whether it was slow enough over its last good sightings to stand at the end of them.</summary>
    public bool MayStand => Velocity.Length <= motionLimits.VelocityChangeWithin(Span, Velocity.Length) + Noise;

    /// <summary>Whether the body can have got to this place by that time.</summary>
    public bool CanReach(Sighting sighting)
    {
        var (centre, radius) = _unseenBounds ?? BoundsAfter(sighting.Time - Time);
        return (sighting.Position - centre).Length <= radius + sensing.Error + PositionMargin;
    }

    public bool CanTurnTo(Sighting sighting) =>
        (_recent.Count == 0 || sighting.Vertical.Dot(_recent[^1].Vertical) >= MinTiltCosine)
        && Math.Abs(PortableMath.Wrap(sighting.Heading - Heading))
            <= HeadingMargin + motionLimits.TurnWithin(sighting.Time - Time);

    public double DistanceTo(Sighting sighting) =>
        (sighting.Position - (_unseenBounds ?? BoundsAfter(sighting.Time - Time)).Centre).Length;

    public void Accept(Sighting sighting)
    {
        if (sighting.Time - Time > sensing.StaleAfter)
            _recent.Clear();
        _recent.Add(sighting);
        while (_recent.Count > 2 && sighting.Time - _recent[1].Time >= Sensing.Window - Vec2.Negligible)
            _recent.RemoveAt(0);
        if (_unseenBounds is not null || Span < MinSpan)
            _unseenBounds = (sighting.Position, _unseenBounds?.Radius ?? BoundsOnceUnseen().Radius);
    }

    /// <summary>Brings the track up to the present, and gives its state then.</summary>
    public (BodyState State, Doubt Doubt) At(double now)
    {
        var age = Math.Max(0, now - Time);
        _unseenBounds =
            age <= sensing.StaleAfter + Vec2.Negligible && Span >= MinSpan ? null : _unseenBounds ?? BoundsOnceUnseen();
        if (_unseenBounds is var (centre, radius))
        {
            return (
                new BodyState(centre, Heading, Vec2.Zero),
                new Doubt(Id, motionLimits.IsCar ? radius : 0, Speed: 0, Noise: 0, Age: 0)
            );
        }

        var (position, metres) = BoundsAfter(age);
        var speed = motionLimits.SpeedChangeWithin(age + Span / 2, Velocity.Length);
        return (
            new BodyState(position, Heading, motionLimits.Along(Heading, Velocity)),
            new Doubt(Id, metres, speed, Noise, age)
        );
    }

    /// <summary>The disc that the body is in, this long after its last good sighting.</summary>
    private (Vec2 Centre, double Radius) BoundsAfter(double age) =>
        (
            _recent[^1].Position + Velocity * Math.Min(age, sensing.StaleAfter),
            sensing.Error
                + age * (Noise + motionLimits.VelocityChangeWithin((Span + age) / 2, Velocity.Length))
                + Velocity.Length * Math.Max(0, age - sensing.StaleAfter)
        );

    /// <summary>The disc that the body must stay in once it counts as not seen.</summary>
    private (Vec2 Centre, double Radius) BoundsOnceUnseen()
    {
        var (centre, radius) = BoundsAfter(sensing.StaleAfter);
        return (centre, radius + motionLimits.RangeOnceUnseen(Velocity.Length));
    }
}
