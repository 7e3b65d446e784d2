using System.Collections.Concurrent;
using SwarmActors.Core.Acts;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Behaviours.Formations;
using SwarmActors.Core.Setup;
using SwarmActors.Dashboard.Views;
using SwarmActors.Scenarios.Editing;

namespace SwarmActors.Dashboard.Live;

/// <summary>
/// Keeps the changes to goals, obstacles, cars and behaviours that a running run has taken, so that the set-up can be given them too.
/// </summary>
internal sealed class SetUpChangeLog
{
    private readonly ConcurrentQueue<(PageRequest Request, Scenario Shown)> _changes = [];

    /// <param name="shown">The scenario before the act.</param>
    public void Note(Act act, PageRequest request, Scenario shown)
    {
        if (act is MoveGoal or MoveObstacle or AddCar or RemoveCar or SwitchBehaviour or Tune or HoldControl)
            _changes.Enqueue((request, shown));
    }

    /// <summary>The changes since the last call, as edits.</summary>
    public List<SetUpEdit> Take(RunSnapshot now, BehaviourCatalogue behaviours)
    {
        List<SetUpEdit> edits = [];
        var isResized = false;
        while (_changes.TryDequeue(out var change))
        {
            isResized |= change.Request.Do == "control";
            if (PageEditParser.Read(change.Request, change.Shown, behaviours) is not { } edit)
                continue;

            if (edit.Replaces(edits.LastOrDefault()))
                edits.RemoveAt(edits.Count - 1);
            edits.Add(edit);
        }

        return [.. edits, .. isResized ? FormationEdits(now, behaviours) : []];
    }

    // The size that the operator, and not the timeline, has given to a formation.
    private static IEnumerable<SetUpEdit> FormationEdits(RunSnapshot now, BehaviourCatalogue behaviours)
    {
        var (scenario, frame, _, _) = now;
        var onFloor = scenario.Cars.Where((_, id) => !frame.Notes.Absent.Contains(id)).ToList();
        return from car in onFloor.DistinctBy(car => car.BehaviourAt(frame.Tick).Behaviour.Model)
               let byHand = car with
               {
                   Schedule = car.Schedule with { Controls = car.Schedule.Controls.RemoveAll(held => !held.IsByHand) },
               }
               let settings = FormationSettings.At(frame.Tick, byHand, onFloor, scenario.Rate, behaviours)
               from number in settings.Numbers.Except(car.BehaviourAt(frame.Tick).Behaviour.Numbers)
               select new SetUpEdit.Tune(Car: null, settings.Model, number.Key, number.Value);
    }
}
