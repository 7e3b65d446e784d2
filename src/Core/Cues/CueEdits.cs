using SwarmActors.Core.Acts;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cues;

/// <summary>Applies a cue's trigger, and its stimulus, to a scenario.</summary>
internal static class CueEdits
{
    public static Scenario AfterTrigger(Scenario scenario, int entry, int tick) =>
        UpdateCars(scenario, entry, car =>
            car.Schedule.Cues.IsEmpty ? car : car with { Schedule = car.Schedule.After(cue => cue.Entry == entry, tick) }
        ) with
        {
            Timeline = scenario.Timeline.SetItem(entry, scenario.Timeline[entry] with { TriggeredAt = tick }),
        };

    public static Scenario AfterStimulus(Scenario scenario, int entry, int tick) =>
        UpdateCars(scenario, entry, car => scenario.Timeline[entry].Stimulus switch
            {
                StopStimulus(var ticks) => WithMotion(
                    car,
                    Math.Max(car.Schedule.StoppedUntil, tick + ticks ?? Schedule.Never),
                    cut: null
                ),
                ResumeStimulus => WithMotion(car, stoppedUntil: 0, car.Schedule.Cut),
                SpeedStimulus(var speed) => Edits.WithFreshBehaviour(car with { Speed = speed }, tick),
                GoalsStimulus(var goals) => Edits.WithFreshBehaviour(
                    WithMotion(car, stoppedUntil: 0, car.Schedule.Cut) with
                    {
                        Goals = goals,
                        Roams = null,
                        Loops = false,
                        GoalChanges = car.GoalChanges + 1,
                    },
                    tick
                ),
                CutAcrossStimulus cut => WithMotion(car, stoppedUntil: 0, cut with { Since = tick }),
                _ => car,
            });

    private static CarSpec WithMotion(CarSpec car, int stoppedUntil, CutAcrossStimulus? cut) =>
        car with
        {
            Schedule = car.Schedule with { StoppedUntil = stoppedUntil, Cut = cut },
        };

    private static Scenario UpdateCars(Scenario scenario, int entry, Func<CarSpec, CarSpec> change)
    {
        var cars = scenario.Cars.ToBuilder();
        foreach (var id in scenario.IdsOf(scenario.Timeline[entry].Cars))
            cars[id] = change(cars[id]);
        return scenario with { Cars = cars.ToImmutable() };
    }
}
