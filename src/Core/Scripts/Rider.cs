using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Scripts;

/// <summary>A simulated person who drives the wheelchair along its route, with a reaction time and an imperfect hand.</summary>
internal sealed class Rider(Scenario scenario, ScriptedBody chair, RiderSpec spec)
{
    // Seconds between looks.
    private const double LookPeriod = 0.1;

    // A rider who has not gained this many metres in this many seconds looks for another way, and manoeuvres onto it.
    private const double MinProgress = 0.15;
    private const double PatienceSeconds = 3;

    // Metres along the route at which a manoeuvre ends, and the seconds after which it is given up.
    private const double ManoeuvreLength = 2;
    private const double ManoeuvreSeconds = 25;

    // m/s below which a body is planned round.
    private const double StandingSpeed = 0.1;

    // Seconds: the longest lapse, and the correlation time of the tremor.
    private const double LongestLapse = 1;
    private const double TremorSeconds = 0.3;

    private readonly TickRate _rate = scenario.Rate;
    private readonly RiderRoute _route = new(scenario, chair);
    private readonly RiderPlanner _planner = new(chair.Shape, spec, chair.Script.Speed);
    private readonly Queue<(int Tick, SeenBody[] Bodies)> _looks = [];
    private SeededRandom _random = SeededRandom.For(scenario.Seed, body: 0, RandomPurpose.Rider);
    private (int Tick, int Passed, double Remaining) _progress = (0, 0, double.PositiveInfinity);
    private ChairManoeuvre? _manoeuvre;
    private (int Tick, SeenBody[] Bodies) _seen = (0, []);
    private Course _course;
    private Vec2? _aim;
    private int _holdsCourseUntil;
    private ChairCommand _hand;
    private double _tremor;

    /// <summary>Call it once in every tick.</summary>
    public ChairCommand Next(int tick, BodyState self, FloorPlan floor, IReadOnlyList<SeenBody> others)
    {
        if ((tick - 1) % _rate.TicksWithin(LookPeriod) == 0)
            Look(tick, self, floor, others);

        var wanted = _aim is { } aim ? _manoeuvre?.Next(self) ?? RiderPlanner.Follow(_course, self, aim) : default;
        var toEnd = (_route.End - self.Position)?.Length ?? double.PositiveInfinity;
        var speed = Math.Min(wanted.Speed, Math.Sqrt(spec.Acceleration * toEnd));

        // A slow manoeuvre needs little of the joystick, and so gets little of the tremor.
        var turn =
            wanted.Turn
            + (
                wanted == default ? 0
                : _manoeuvre is null ? _tremor
                : _tremor / 4
            );
        _hand = new ChairCommand(
            Math.Clamp(speed, _hand.Speed - 2 * spec.Acceleration * _rate.Dt, _hand.Speed + spec.Acceleration * _rate.Dt),
            _hand.Turn + (turn - _hand.Turn) * _rate.Dt / (spec.Overshoot + _rate.Dt)
        );
        return _aim is null ? _hand with { Turn = 0 } : _hand;
    }

    private void Look(int tick, BodyState self, FloorPlan floor, IReadOnlyList<SeenBody> others)
    {
        var period = _rate.SecondsIn(_rate.TicksWithin(LookPeriod));
        var kept = PortableMath.Exp(-period / TremorSeconds);
        _tremor = kept * _tremor + spec.Tremor * Math.Sqrt(1 - kept * kept) * _random.Normal();

        // The rider has seen the room before setting off.
        _looks.Enqueue((tick, [.. others]));
        _seen = tick == 1 ? _looks.Peek() : _seen;
        while (_looks.TryPeek(out var look) && _rate.SecondsIn(tick - look.Tick) >= spec.ReactionTime - Vec2.Negligible)
            _seen = _looks.Dequeue();

        _aim = _route.Aim(self.Position);
        if (_aim is not { } aim || tick < _holdsCourseUntil)
            return;

        var age = _rate.SecondsIn(tick - _seen.Tick);
        var believed = Array.ConvertAll(_seen.Bodies, body => body with { Position = body.Position + body.Velocity * age });
        _course = _planner.Choose(self, aim, _course, floor, believed);
        if (_random.Between(0, 60) < spec.Lapses * period)
            _holdsCourseUntil = tick + _rate.TicksToCover(_random.Between(0, LongestLapse));
        CheckProgress(tick, self, floor, believed);
    }

    private void CheckProgress(int tick, BodyState self, FloorPlan floor, SeenBody[] others)
    {
        var seconds = _rate.SecondsIn(tick - _progress.Tick);
        if (_manoeuvre is not null)
        {
            if (_manoeuvre.Next(self) is null || seconds > ManoeuvreSeconds || Array.Exists(others, IsPassingNear))
            {
                _manoeuvre = null;
                Replan();
            }
        }
        else if (_route.Passed != _progress.Passed || _route.Remaining(self.Position) < _progress.Remaining - MinProgress)
        {
            _progress = (tick, _route.Passed, _route.Remaining(self.Position));
        }
        else if (seconds >= PatienceSeconds)
        {
            var standing = Replan();
            _manoeuvre = ChairManoeuvre.Plan(
                self,
                _route.PointAhead(self.Position, ManoeuvreLength),
                new CoveringDiscs(chair.Shape),
                floor.With(standing)
            );
        }

        bool IsPassingNear(SeenBody body) =>
            body.Velocity.Length >= StandingSpeed
            && (body.Position - self.Position).Length < chair.Shape.Extent + body.Shape.Extent + spec.Space;

        ImmutableArray<ObstacleSpec> Replan()
        {
            ImmutableArray<ObstacleSpec> standing =
            [
                .. others
                    .Where(body => body.Velocity.Length < StandingSpeed)
                    .Select(body => new ObstacleSpec("", body.Position, body.Shape)),
            ];
            _route.Plan(self.Position, standing);
            _progress = (tick, _route.Passed, _route.Remaining(self.Position));
            return standing;
        }
    }
}
