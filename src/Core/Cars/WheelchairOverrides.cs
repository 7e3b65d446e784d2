using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cars;

/// <summary>A velocity that takes the place of the behaviour's.</summary>
/// <param name="Name">As the dashboard shows it.</param>
internal readonly record struct VelocityOverride(string Name, Vec2 Velocity);

/// <summary>What the wheelchair makes one car do in place of its behaviour: cut across, keep a timed encounter, or give way.</summary>
internal sealed class WheelchairOverrides
{
    private readonly int _chairId;
    private readonly int _setsOff;
    private readonly IWalls? _walls;
    private readonly CutAcrossController? _cut;
    private readonly EncounterController? _encounter;
    private readonly GivingWay? _givingWay;

    private WheelchairOverrides(Scenario scenario, CarSpec car, ScriptedBody chair, GivingWay? givingWay)
    {
        _chairId = scenario.Cars.Length;
        _setsOff = car.Schedule.SetsOff;
        _walls = scenario.Walls;
        _cut = car.Schedule.Cut is { } cut ? new CutAcrossController(car, cut, chair, scenario.Rate) : null;
        _encounter = car.Encounter is { } encounter ? new EncounterController(car, encounter, chair) : null;
        _givingWay = givingWay
            ?? (
                chair.IsRealisticChair && !scenario.IsPreparation && !car.IsOnboard
                    ? new GivingWay(chair.Shape, scenario.ChairGoal, car.Radius, scenario.Rate)
                    : null
            );
    }

    /// <summary>Whether the car is waiting aside, and so keeps its goal as it is.</summary>
    public bool IsHolding => _givingWay?.IsHolding == true;

    /// <summary>Null without a wheelchair.</summary>
    /// <param name="before">Those from before the scenario was edited. A car that is giving way goes on doing so.</param>
    public static WheelchairOverrides? For(Scenario scenario, CarSpec car, WheelchairOverrides? before) =>
        scenario.Wheelchair is { } chair ? new WheelchairOverrides(scenario, car, chair, before?._givingWay) : null;

    public CarProgress NoteMeeting(CarProgress progress, Vec2 position) =>
        !progress.HasMet && _encounter?.HasPassed(position) == true ? progress with { HasMet = true, Route = null } : progress;

    public VelocityOverride? CutAcross(ref CarProgress progress, int tick, Vec2 position, in Earshot earshot)
    {
        if (_cut is null)
            return null;

        (progress, var across) = _cut.Step(progress, tick, position, earshot.Board[_chairId]);
        return across is { } velocity ? new VelocityOverride("cut across", velocity) : null;
    }

    public VelocityOverride? MeetOrGiveWay(CarProgress progress, int tick, in BodyState self, in Earshot earshot) =>
        !progress.HasMet && tick >= _setsOff && _encounter?.Velocity(self.Position, earshot.Board[_chairId]) is { } timed
            ? new VelocityOverride("encounter", timed)
        : _givingWay is not null && GiveWay(_givingWay, progress, tick, self, earshot) is { } aside
            ? new VelocityOverride("giving way", aside)
        : null;

    private Vec2? GiveWay(GivingWay givingWay, CarProgress progress, int tick, in BodyState self, Earshot earshot) =>
        givingWay.Velocity(tick, self, earshot.Board[_chairId], progress.Arrived ? progress.Goal : null, () =>
            new FloorPlan(_walls, earshot.OutlinesNear())
        );
}
