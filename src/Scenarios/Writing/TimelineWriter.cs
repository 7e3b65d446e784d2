using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Cues;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Yaml;
using static SwarmActors.Scenarios.Yaml.YamlNodes;

namespace SwarmActors.Scenarios.Writing;

/// <summary>Writes what is left of a run's timeline at one tick as a <c>timeline</c> that begins there.</summary>
internal sealed class TimelineWriter(Scenario scenario, int now, BehaviourCatalogue behaviours)
{
    /// <param name="cars">Each with its own settings if it is yet to be added, and otherwise null.</param>
    public ListNode? Write(List<(CarSpec Car, MapNode? ToAdd)> cars)
    {
        var cues = new CueWriter(scenario.Rate, now, [.. cars.Select(each => each.Car.Name)]);
        var changes =
            from each in cars
            from timed in ChangesOf(each.Car, isToBeAdded: each.ToAdd is not null)
            where timed.Change.Kind != ChangeKind.Control || each.Car.Behaviours.Any(IsFormation)
            select (
                each.Car.Name,
                timed.Ticks,
                timed.Change.Kind,
                Entry: EntryOf(cues.When(timed.Trigger, timed.Ticks), timed, each.ToAdd)
            );
        var scheduled =
            from change in changes.OrderBy(change => change.Ticks)
            group change by (change.Kind, YamlWriter.Flow(change.Entry)) into alike
            let names = List(alike.Select(change => Scalar(change.Name)))
            select alike.Key.Kind switch
            {
                ChangeKind.Enter => alike.First().Entry,
                ChangeKind.Leave => alike.First().Entry.With("remove", names),
                ChangeKind.SetOff => alike.First().Entry.With("go", names),
                _ => alike.First().Entry.With("cars", names),
            };
        return List([.. scheduled, .. cars.Select(each => cues.StopOf(each.Car)), .. scenario.Timeline.Select(cues.StimulusOf)]);
    }

    private bool IsFormation(BehaviourSpec spec) => behaviours.Find(spec.Model)?.Fit is not null;

    private IEnumerable<TimedChange> ChangesOf(CarSpec car, bool isToBeAdded)
    {
        var schedule = car.Schedule;
        if (isToBeAdded && schedule.Enters != Schedule.Pending)
            yield return new(Math.Max(1, schedule.Enters - now), new Change(ChangeKind.Enter));
        if (schedule.SetsOff > now && schedule.SetsOff != Schedule.Pending)
            yield return new(schedule.SetsOff - now, new Change(ChangeKind.SetOff));
        if (schedule.Leaves is { } leaves)
            yield return new(leaves - now, new Change(ChangeKind.Leave));
        foreach (var change in schedule.Switches.Where(change => change.Tick > now))
            yield return new(change.Tick - now, new Change(ChangeKind.Switch, change.Behaviour));
        foreach (var held in schedule.Controls.Where(held => held.Until > now && !held.IsByHand))
        {
            var from = Math.Max(held.From, now);
            var ticks = held.Until == int.MaxValue ? held.Until : held.Until - from;
            yield return new(from - now, new Change(ChangeKind.Control, Control: held with { From = 0, Until = ticks }));
        }

        // A car that has set off does not wait again.
        foreach (var cue in schedule.Cues.Where(cue => cue.Change.Kind != ChangeKind.SetOff || schedule.SetsOff > now))
        {
            yield return new(
                cue.Delay,
                cue.Change,
                cue.Entry is { } entry ? scenario.Timeline[entry].Trigger : new CircleTrigger(cue.Spot)
            );
        }
    }

    private MapNode EntryOf(MapNode entry, TimedChange timed, MapNode? toAdd) =>
        timed.Change switch
        {
            { Kind: ChangeKind.Enter } => entry.With("add", toAdd),
            { Behaviour: { } behaviour } => entry.With("behaviour", BehaviourWriter.Write(behaviour, behaviours)),
            { Kind: ChangeKind.Control, Control: var held } => WithControl(entry, held),
            _ => entry,
        };

    private MapNode WithControl(MapNode entry, HeldControl held)
    {
        var (kind, speed) =
            held.Move != Vec2.Zero ? ("move", held.Move.Length)
            : held.Rotate != 0 ? ("rotate", held.Rotate)
            : (held.Expand < 0 ? "contract" : "expand", Math.Abs(held.Expand));
        return entry
            .With("control", Scalar(kind))
            .With("speed", Number(speed))
            .With("direction_deg", kind == "move" ? Degrees(held.Move.Angle) : null)
            .With("for", held.Until == int.MaxValue ? null : Number(scenario.Rate.SecondsIn(held.Until)));
    }

    /// <param name="Ticks">From now, or from the trigger.</param>
    private sealed record TimedChange(int Ticks, Change Change, Trigger? Trigger = null);
}
