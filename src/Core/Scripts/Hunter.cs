using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Scripts;

/// <summary>
/// An adversarial wheelchair rider, for testing the guard. Within the chair's limits, it drives at a car, cuts across its path,
/// stops dead or swerves, and soon picks another car. With an outline it cannot slide, and also reverses and spins on the spot. When its time is up it leaves the floor, straight through the wall.
/// </summary>
public sealed class Hunter(Scenario scenario, int id, Script script)
{
    private const double MinPlanSeconds = 0.3;
    private const double MaxPlanSeconds = 2.5;

    // Metres beyond the floor at which it stops.
    private const double ExitDistance = 2;

    private readonly Region _floor = scenario.Walls?.Floor ?? new Region(script.Start, Shape.Disc(5));
    private readonly ChairDrive? _drive = scenario.Wheelchair?.Shape.Polygon is null ? null : new(script, scenario.Rate);
    private ChairCommand? _manoeuvre;
    private SeededRandom _random = SeededRandom.For(scenario.Seed, id, RandomPurpose.Behaviour);
    private (int Until, int Car, double Lead, Vec2 Veer) _plan;

    /// <summary>The chair's state one tick after these.</summary>
    public BodyState Next(int tick, ReadOnlySpan<BodyState> states)
    {
        var self = states[id];
        var rate = scenario.Rate;
        if (tick >= _plan.Until)
        {
            _plan = (
                tick + rate.TicksToCover(_random.Between(MinPlanSeconds, MaxPlanSeconds)),
                (int)_random.Between(0, scenario.CarsInPlay),
                _random.Between(0, 1),
                DrawVeer()
            );
            _manoeuvre = _drive is null ? null : DrawManoeuvre();
        }

        var target = states[_plan.Car];
        var wanted =
            rate.SecondsIn(tick) < script.Chase
                ? (target.Position + target.Velocity * _plan.Lead - self.Position).Unit().Rotate(_plan.Veer)
            : Clearance.FromDisc(self.Position - _floor.Centre, _floor.Shape.Extent) is ( < ExitDistance, var outwards) ? outwards
            : Vec2.Zero;
        if (_drive is null)
            return Ride.Towards(self, wanted * script.Speed, script, rate);

        var manoeuvre = rate.SecondsIn(tick) < script.Chase ? _manoeuvre : null;
        return _drive.Step(self, manoeuvre ?? _drive.Towards(self, wanted * script.Speed, mayReverse: false));
    }

    // The chair limits each to what it can do.
    private ChairCommand? DrawManoeuvre() =>
        _random.Between(0, 1) switch
        {
            < 0.15 => new ChairCommand(0, Math.CopySign(Math.Tau, _random.Between(-1, 1))),
            < 0.25 => new ChairCommand(-script.Speed, _random.Between(-1, 1)),
            _ => null,
        };

    private Vec2 DrawVeer() =>
        _random.Between(0, 1) switch
        {
            < 0.15 => Vec2.Zero,
            < 0.3 => Vec2.FromAngle(_random.Between(-Math.PI, Math.PI)),
            _ => Vec2.UnitX,
        };
}
