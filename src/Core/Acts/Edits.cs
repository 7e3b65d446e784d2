using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Cues;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Acts;

/// <summary>
/// Applies each <see cref="Act"/> to a scenario. No act changes the number of bodies, so their ids hold for the whole run.
/// </summary>
public static class Edits
{
    /// <summary>Seconds for which a key counts as held. The page renews it three times as often.</summary>
    public const double Hold = 0.3;

    private const double SecondsPerDay = 86_400;

    // Seconds, for the faults that are delays.
    private const double InjectedDelay = 0.2;

    /// <summary>The scenario from this frame on.</summary>
    public static Scenario After(this Scenario scenario, Frame frame) =>
        scenario.After(frame.Notes.Circumstances.Acts, frame.Tick);

    /// <summary>The scenario with these acts applied. An invalid act, as in a damaged file, is ignored.</summary>
    public static Scenario After(this Scenario scenario, ImmutableArray<Act> acts, int tick)
    {
        foreach (var act in acts)
            scenario = Vetting.ValidationError(act, scenario, tick) is null ? Apply(scenario, act, tick) : scenario;

        return scenario;
    }

    /// <summary>Makes the car's behaviour anew, since a behaviour reads the car's settings only when it is made.</summary>
    internal static CarSpec WithFreshBehaviour(CarSpec car, int tick) =>
        WithBehaviour(car, car.BehaviourAt(tick).Behaviour, tick, earlier: tick - car.BehaviourAt(tick).Began);

    private static Scenario Apply(Scenario scenario, Act act, int tick)
    {
        var until = tick + Math.Max(2, scenario.Rate.TicksToCover(Hold));
        return act switch
        {
            DriveChair(var velocity) => WithManualControl(scenario, index: 0, new Hand(velocity, until)),
            LeadBody(var body, var to) => WithManualControl(scenario, body - scenario.Cars.Length, new Hand(to, Until: null)),
            SwitchBehaviour(var car, var behaviour) => UpdateCars(scenario, car, each => WithBehaviour(each, behaviour, tick)),
            Tune tune => UpdateCars(scenario, tune.Car, each => WithParameter(each, tune, tick)),
            HoldControl(var move, var rotate, var expand) => UpdateCars(scenario, car: null, each =>
                WithHeldControl(each, new HeldControl(tick, until, move, rotate, expand))
            ),
            MoveGoal(var car, var index, var to) => UpdateCars(scenario, car, each =>
                each with
                {
                    Goals = each.Goals.IsEmpty ? [to] : each.Goals.SetItem(index, to),
                    Roams = null,
                }
            ),
            MoveObstacle(var index, var to) => scenario with
            {
                Obstacles = scenario.Obstacles.SetItem(index, scenario.Obstacles[index] with { At = to }),
            },
            ChairCame(var spot) => UpdateCars(scenario, car: null, each =>
                each.Schedule.Cues.IsEmpty ? each : each with { Schedule = each.Schedule.After(spot, tick) }
            ),
            CueTriggered(var entry) => CueEdits.AfterTrigger(scenario, entry, tick),
            StimulusDue(var entry) => CueEdits.AfterStimulus(scenario, entry, tick),
            PressKey => scenario,
            AddCar add => WithAddedCar(scenario, add, tick),
            RemoveCar(var car) => UpdateCars(scenario, car, each =>
                each with
                {
                    Schedule = each.Schedule with { Leaves = tick },
                }
            ),
            InjectFault fault => scenario with { Faults = scenario.Faults.Add(FaultOf(fault, scenario, tick)) },
            _ => scenario with { UntilArrived = false, Duration = SecondsPerDay },
        };
    }

    private static Scenario WithManualControl(Scenario scenario, int index, Hand hand) =>
        scenario with
        {
            Scripted = scenario.Scripted.SetItem(index, scenario.Scripted[index] with { Hand = hand }),
        };

    private static Scenario UpdateCars(Scenario scenario, int? car, Func<CarSpec, CarSpec> change) =>
        scenario with
        {
            Cars = car is { } id
                ? scenario.Cars.SetItem(id, change(scenario.Cars[id]))
                : [.. scenario.Cars.Select(each => each.IsSpare ? each : change(each))],
        };

    // Past switches are dropped, so that they do not accumulate while a slider is dragged.
    private static CarSpec WithBehaviour(CarSpec car, BehaviourSpec behaviour, int tick, int earlier = 0) =>
        car with
        {
            Behaviour = behaviour,
            Schedule = car.Schedule with
            {
                Switches =
                [
                    new(tick, behaviour) { Earlier = earlier },
                    .. car.Schedule.Switches.Where(later => later.Tick > tick),
                ],
            },
        };

    private static CarSpec WithParameter(CarSpec car, Tune tune, int tick)
    {
        var now = car.BehaviourAt(tick).Behaviour;
        var earlier = tick - car.BehaviourAt(tick).Began;
        return tune.Model is null ? WithFreshBehaviour(car with { Speed = tune.Value }, tick)
            : tune.Model != now.Model || !now.Numbers.ContainsKey(tune.Key) ? car
            : WithBehaviour(car, now.With(tune.Key, tune.Value), tick, earlier);
    }

    private static CarSpec WithHeldControl(CarSpec car, HeldControl held)
    {
        var controls = car.Schedule.Controls;
        if (controls is [.., { IsByHand: true } last] && last.Until >= held.From)
        {
            var isRenewed = (last.Move, last.Rotate, last.Expand) == (held.Move, held.Rotate, held.Expand);
            controls = isRenewed ? controls[..^1] : controls.SetItem(controls.Length - 1, last with { Until = held.From });
            held = isRenewed ? held with { From = last.From } : held;
        }

        return car with
        {
            Schedule = car.Schedule with { Controls = controls.Add(held with { IsByHand = true }) },
        };
    }

    // The car enters two ticks after it is placed. Otherwise its jump from the spare's position would be checked for contacts.
    private static Scenario WithAddedCar(Scenario scenario, AddCar add, int tick)
    {
        var template = scenario.Cars[add.Like];
        var activeSwitch = template.BehaviourAt(tick);
        return UpdateCars(scenario, scenario.Cars.Index().First(car => car.Item.IsSpare).Index, spare =>
            spare with
            {
                Start = spare.Start with { Position = add.At },
                Speed = template.Speed,
                Behaviour = activeSwitch.Behaviour,
                Roams = template.Roams,
                Group = template.Group,
                Schedule = template.Schedule with
                {
                    Enters = tick + 2,
                    Leaves = null,
                    SetsOff = 0,
                    Cues = [],
                    StoppedUntil = 0,
                    Cut = null,
                },
            }
        );
    }

    private static Fault FaultOf(InjectFault fault, Scenario scenario, int tick) =>
        new(
            fault.Kind,
            fault.Target is { } name ? [name] : [],
            tick,
            tick + scenario.Rate.TicksToCover(fault.Seconds),
            Amount: fault.Kind.IsADelay() ? InjectedDelay : 0
        );
}
