using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Tracking;

/// <summary>One body's good sightings, and what follows from them: where it is now, and where it can be next.</summary>
internal sealed class Track(Body body, IMobility mobility, Sensing sensing)
{
    // Metres and radians by which a sighting may miss what is possible, for timing jitter and markers that wobble.
    private const double PlaceMargin = 0.03;
    private const double HeadingMargin = 0.4;

    // Metres that a car may have crept since its start was measured.
    private const double StartMargin = 0.1;

    // The cosine of the greatest change of tilt. Nothing here leaves the floor.
    private const double LeastLevel = 0.7;

    // Seconds. Over less than this, a velocity would be mostly noise.
    private const double LeastSpan = 0.029;

    private readonly List<Sighting> _recent = [];

    // While the body is not seen: the disc that it is in.
    private (Vec2 Centre, double Radius)? _lost = (body.Start.Position, mobility.IsCar ? StartMargin : double.PositiveInfinity);

    public int Id => body.Id;

    public bool IsSeen => _lost is null;

    /// <summary>The mean over the last <see cref="Span"/> seconds of sightings.</summary>
    public Vec2 Velocity => Span < LeastSpan ? Vec2.Zero : (_recent[^1].Position - _recent[0].Position) / Span;

    public double Span => _recent.Count == 0 ? 0 : _recent[^1].Time - _recent[0].Time;

    /// <summary>When its last good sighting was captured.</summary>
    public double Time => _recent.Count == 0 ? double.NegativeInfinity : _recent[^1].Time;

    public double Heading => _recent.Count == 0 ? body.Start.Heading : _recent[^1].Heading;

    /// <summary>m/s of <see cref="Velocity"/> that may be noise.</summary>
    public double Noise => sensing.Error / Math.Max(Span, LeastSpan);

    /// <summary>Whether it was slow enough over its last good sightings to stand at the end of them.</summary>
    public bool MayStand => Velocity.Length <= mobility.VelocityChangeWithin(Span, Velocity.Length) + Noise;

    /// <summary>Whether the body can have got to this place by that time.</summary>
    public bool CanReach(Sighting sighting)
    {
        var (centre, radius) = _lost ?? Whereabouts(sighting.Time - Time);
        return (sighting.Position - centre).Length <= radius + sensing.Error + PlaceMargin;
    }

    public bool CanTurnTo(Sighting sighting) =>
        (_recent.Count == 0 || sighting.Vertical.Dot(_recent[^1].Vertical) >= LeastLevel)
        && Math.Abs(PortableMath.Wrap(sighting.Heading - Heading)) <= HeadingMargin + mobility.TurnWithin(sighting.Time - Time);

    public double DistanceTo(Sighting sighting) =>
        (sighting.Position - (_lost ?? Whereabouts(sighting.Time - Time)).Centre).Length;

    public void Accept(Sighting sighting)
    {
        if (sighting.Time - Time > sensing.StaleAfter)
            _recent.Clear();
        _recent.Add(sighting);
        while (_recent.Count > 2 && sighting.Time - _recent[1].Time >= Sensing.Window - Vec2.Negligible)
            _recent.RemoveAt(0);
        if (_lost is not null || Span < LeastSpan)
            _lost = (sighting.Position, _lost?.Radius ?? Vanishing().Radius);
    }

    /// <summary>Brings the track up to the present, and gives its state then.</summary>
    public (BodyState State, Doubt Doubt) At(double now)
    {
        var age = Math.Max(0, now - Time);
        _lost = age <= sensing.StaleAfter + Vec2.Negligible && Span >= LeastSpan ? null : _lost ?? Vanishing();
        if (_lost is var (centre, radius))
        {
            return (
                new BodyState(centre, Heading, Vec2.Zero),
                new Doubt(Id, mobility.IsCar ? radius : 0, Speed: 0, Noise: 0, Age: 0)
            );
        }

        var (position, metres) = Whereabouts(age);
        var speed = mobility.SpeedChangeWithin(age + Span / 2, Velocity.Length);
        return (new BodyState(position, Heading, mobility.Along(Heading, Velocity)), new Doubt(Id, metres, speed, Noise, age));
    }

    /// <summary>The disc that the body is in, this long after its last good sighting.</summary>
    private (Vec2 Centre, double Radius) Whereabouts(double age) =>
        (
            _recent[^1].Position + Velocity * Math.Min(age, sensing.StaleAfter),
            sensing.Error
                + age * (Noise + mobility.VelocityChangeWithin((Span + age) / 2, Velocity.Length))
                + Velocity.Length * Math.Max(0, age - sensing.StaleAfter)
        );

    private (Vec2 Centre, double Radius) Vanishing()
    {
        var (centre, radius) = Whereabouts(sensing.StaleAfter);
        return (centre, radius + mobility.RangeOnceUnseen(Velocity.Length));
    }
}
