using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Controllers.Baselines;

/// <summary>
/// Sampling model predictive control. It rolls a set of manoeuvres forward through the chair's own drive, and takes the first command
/// of the one with the least time to the goal plus risk. Others are expected to keep their velocity, and never to give way.
/// </summary>
internal sealed class PredictiveController(Scenario scenario) : IChairController
{
    private const int Steps = 16;

    // Metres of gap under which there is a risk: from a moving body, with what each second ahead adds, and from a wall.
    private const double BodySpace = 0.45;
    private const double BodySpaceGrowth = 0.15;
    private const double WallSpace = 0.15;

    // Seconds of delay that a step costs at a gap of zero, and the seconds ahead over which that falls by a factor of e.
    private const double RiskCost = 5;
    private const double RiskSeconds = 1.5;

    // While it gets no nearer to the goal, the space that it keeps shrinks over these seconds to this share, so that it does not freeze.
    private const double PatienceSeconds = 4;
    private const double LeastSpaceShare = 0.3;

    // Metres that count as getting nearer.
    private const double MinProgress = 0.3;

    // Metres along the route at which it aims, and the rad/s at which it is taken to turn towards that.
    private const double LookAhead = 2.5;
    private const double TurnRate = 2;

    private static readonly TickRate StepRate = new(5);
    private static readonly double[] Discounts =
    [
        .. Enumerable.Range(0, Steps + 1).Select(step => PortableMath.Exp(-StepRate.SecondsIn(step) / RiskSeconds)),
    ];

    // The likeliest come first, so that most of the others can be abandoned early.
    private static readonly Manoeuvre[] Manoeuvres =
    [
        .. from sixteenths in (int[])[0, -1, 1, -2, 2, -3, 3, -4, 4, -6, 6, 8]
        from share in (double[])[1, 0.6, 0.25]
        from steps in (int[])[4, 10]
        select new Manoeuvre(Vec2.FromAngle(Math.Tau * sixteenths / 16) * share, steps),
        new(Vec2.Zero, 4),
        new(Vec2.Zero, Steps),
    ];

    private readonly ScriptedBody _chair = scenario.Wheelchair!;
    private readonly ChairDrive _drive = new(scenario.Wheelchair!.Script, scenario.Rate);
    private readonly CoveringDiscs _discs = new(scenario.Wheelchair!.Shape);
    private readonly RiderRoute _route = RiderRoute.ToGoal(scenario);
    private readonly FloorPlan _floor = scenario.FloorPlan;
    private readonly double _maxSpeed = scenario.ChairLimits.MaxSpeed;
    private (double Time, double Remaining) _progress = (0, double.PositiveInfinity);
    private double _spaceShare = 1;

    public ChairCommand Decide(ChairObservation observation)
    {
        var self = observation.Chair;
        _route.Aim(self.Position);
        var aim = _route.HasEnded
            ? scenario.ChairGoal!.Value.At
            : _route.PointAhead(self.Position, _route.End is null ? LookAhead : double.MaxValue);
        var remaining = _route.Remaining(self.Position);
        _progress = remaining < _progress.Remaining - MinProgress ? (observation.Time, remaining) : _progress;
        _spaceShare = Math.Clamp(1.25 - (observation.Time - _progress.Time) / PatienceSeconds, LeastSpaceShare, 1);

        var ahead = (aim - self.Position).Unit() * _maxSpeed;
        var best = (Velocity: Vec2.Zero, Cost: double.PositiveInfinity);
        foreach (var (direction, steps) in Manoeuvres)
        {
            var cost = CostOf(direction.Rotate(ahead), steps, aim, observation, best.Cost);
            best = cost < best.Cost ? (direction.Rotate(ahead), cost) : best;
        }

        return _drive.Towards(self, best.Velocity, mayReverse: true);
    }

    private static double RiskOf(double gap, double space)
    {
        var depth = Math.Max(0, 1 - gap / space);
        return depth * depth + (gap < 0 ? 1 : 0);
    }

    /// <summary>Seconds: of holding a velocity for some steps and then heading for the aim, and of the risk on the way.</summary>
    /// <param name="limit">The cost above which the result does not matter.</param>
    private double CostOf(Vec2 velocity, int heldSteps, Vec2 aim, ChairObservation observation, double limit)
    {
        var drive = new ChairDrive(_chair.Script, StepRate) { TurnRate = observation.TurnRate };
        var self = observation.Chair;
        var risk = 0.0;
        for (var step = 1; ; step++)
        {
            var wanted = step <= heldSteps ? velocity : (aim - self.Position).Unit() * _maxSpeed;
            self = drive.Step(self, drive.Towards(self, wanted, mayReverse: true));
            risk += RiskCost * Discounts[step] * RiskAt(self, StepRate.SecondsIn(step), observation.Bodies);

            var remaining = aim - self.Position;
            var cost = risk + StepRate.SecondsIn(step) + remaining.Length / _maxSpeed;
            if (cost > limit || remaining.Length < _maxSpeed * StepRate.Dt)
                return cost;
            if (step == Steps)
            {
                return cost
                    + (
                        scenario.ChairLimits.IsHolonomic
                            ? 0
                            : Math.Abs(PortableMath.Wrap(remaining.Angle - self.Heading)) / TurnRate
                    );
            }
        }
    }

    private double RiskAt(BodyState self, double seconds, ImmutableArray<ObservedBody> bodies)
    {
        var axis = Vec2.FromAngle(self.Heading);
        var risk = RiskOf(_discs.GapTo(_floor, self, WallSpace), _spaceShare * WallSpace);
        foreach (var (_, _, shape, position, velocity) in bodies)
        {
            var offset = position + velocity * seconds - self.Position;
            var space = _spaceShare * BodySpace + BodySpaceGrowth * seconds * velocity.Length;
            if (offset.Length < _chair.Shape.Extent + shape.Extent + space)
                risk += RiskOf(_chair.Shape.ClearanceOf(offset.RotateBack(axis)).Distance - shape.Extent, space);
        }

        return risk;
    }

    /// <param name="Direction">As a share of the top speed, with x towards the aim.</param>
    private readonly record struct Manoeuvre(Vec2 Direction, int Steps);
}
