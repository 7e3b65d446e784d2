using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Studies.Metrics;

/// <summary>How near the crowd came to the wheelchair.</summary>
internal sealed class ProximityMetrics(Scenario initial)
{
    /// <summary>Metres of gap at which Hall's intimate, personal and social space end.</summary>
    public const double Intimate = 0.45;
    public const double Personal = 1.2;
    public const double Social = 3.6;

    private const double HalfAMetre = 0.5;
    private const double DensityRadius = 2.5;

    // Helbing's social force: its strength at contact, in m/s², and the distance over which it falls by a factor of e, in metres.
    private const double Strength = 10;
    private const double Falloff = 0.2;

    private readonly ImmutableArray<Body> _bodies = initial.ListBodies();
    private readonly VisibleFloor _visible = new(DensityRadius);

    /// <summary>
    /// The ids of what the rider has around them: cars and recorded people, but not a carer. The rider of a real chair sees only
    /// what is real.
    /// </summary>
    public ImmutableSortedSet<int> Crowd { get; } = CrowdOf(initial);

    /// <summary>By car, whether the rider sees it or not.</summary>
    public (double? Gap, double? TimeToCollision)[] LeastByCar { get; } = new (double?, double?)[initial.Cars.Length];

    public RunningStats Gap { get; } = new();

    public RunningStats InIntimate { get; } = new();

    public RunningStats InPersonal { get; } = new();

    public RunningStats InSocial { get; } = new();

    public RunningStats UnderHalf { get; } = new();

    public RunningStats Density { get; } = new();

    public RunningStats TimeToCollision { get; } = new();

    /// <summary>The time integral of the magnitude of the total force on the wheelchair, in m/s.</summary>
    public double ForceOn { get; private set; }

    /// <summary>The time integral of the summed magnitudes of the forces that the wheelchair exerts, in m/s.</summary>
    public double ForceBy { get; private set; }

    /// <summary>Adds one frame. Returns the gap to the nearest car or person, or null if there is none.</summary>
    public double? Note(Frame frame, Scenario scenario)
    {
        var chair = _bodies[scenario.Cars.Length];
        var self = frame.States[chair.Id];
        var shape = chair.ShapeAt(self);
        var least = double.PositiveInfinity;
        var nearCount = 0;
        var on = Vec2.Zero;
        for (var id = 0; id < scenario.FirstLink; id++)
        {
            if (id == chair.Id || !frame.Shows(scenario, id))
                continue;

            var (gap, away, seconds) = ChairProximity.Of(shape, self, frame.States[id], _bodies[id].Shape.Radius);
            if (id < chair.Id)
                LeastByCar[id] = (Lesser(LeastByCar[id].Gap, gap), Lesser(LeastByCar[id].TimeToCollision, seconds));
            if (!Crowd.Contains(id))
                continue;

            var force = Strength * PortableMath.Exp(-gap / Falloff);
            least = Math.Min(least, gap);
            nearCount += _visible.Holds(scenario, self.Position, frame.States[id].Position) ? 1 : 0;
            on -= away * force;
            ForceBy += force * scenario.Rate.Dt;
            TimeToCollision.Add(seconds);
        }

        ForceOn += on.Length * scenario.Rate.Dt;
        Density.Add(nearCount == 0 ? 0 : nearCount / _visible.AreaFrom(scenario, self.Position));
        InIntimate.Add(least < Intimate);
        InPersonal.Add(least is >= Intimate and < Personal);
        InSocial.Add(least is >= Personal and < Social);
        UnderHalf.Add(least < HalfAMetre);
        var nearest = double.IsFinite(least) ? least : (double?)null;
        Gap.Add(nearest);
        return nearest;
    }

    private static double? Lesser(double? a, double? b) => a is null || b < a ? b : a;

    private static ImmutableSortedSet<int> CrowdOf(Scenario scenario) =>
        [
            .. from body in scenario.ListBodies()
            where body.Kind == BodyKind.Car || (body.Kind == BodyKind.Person && scenario.IsPassing(body.Id))
            where !scenario.IsReal(scenario.Cars.Length) || scenario.IsReal(body.Id)
            select body.Id,
        ];
}
