using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Recording.Verdicts;
using SwarmActors.Studies.Metrics;

namespace SwarmActors.Studies.Export;

/// <summary>Collects what happened in a run, besides its motion, as the rows of one table.</summary>
internal sealed class EventLog(Scenario initial)
{
    // m/s by which a sent command must differ from the wanted one. A run's file rounds both.
    private const double Rounding = 1e-5;

    // Seconds within which two spells of one kind count as one.
    private const double MergeWithin = 0.1;

    private readonly ImmutableArray<string> _names = [.. initial.ListBodies().Select(body => body.Name)];
    private readonly WheelchairContacts _chairContacts = new(initial);
    private readonly List<RunEvent> _events = [];

    // By kind and body, the index of the latest event that lasts.
    private readonly Dictionary<(string Kind, string? Body), int> _spells = [];
    private readonly HashSet<int> _arrived = [];
    private ImmutableArray<int>? _absent;

    /// <param name="current">The scenario with every act up to this frame applied.</param>
    public void Note(Frame frame, Scenario current)
    {
        var notes = frame.Notes;
        var time = current.Rate.SecondsIn(frame.Tick);
        NoteContacts(frame, current, time);
        NoteComingAndGoing(notes, time);
        if (notes.IsDisarmed || notes.Circumstances.Stop)
            Extend(new(time, "stop", Detail: notes.IsDisarmed ? $"emergency stop {notes.DescribeStop()}" : "the run is stopped"));
        else
            NoteGuard(frame, current, time);

        foreach (var outage in notes.Outages)
            Extend(new(time, "fault", Detail: outage));
        foreach (var trouble in notes.Troubles)
            Extend(new(time, "fault", Body: _names[trouble.Body], Detail: trouble.Describe(id => _names[id])));
        foreach (var act in notes.Circumstances.Acts.Where(act => act.IsByAPerson))
            Extend(new(time, "operator", Name: act.GetType().Name));
    }

    /// <param name="run">It has been given the same frames, and is finished.</param>
    public Table ToTable(RunMeasurement run)
    {
        var cues = run.Events.Cues.Results.SelectMany(
            cue => cue.Cars.Cast<string?>().DefaultIfEmpty(),
            (cue, car) =>
                new RunEvent(
                    cue.Time,
                    "cue",
                    cue.Name,
                    car,
                    Detail: string.Join("; ", new[] { cue.Action, cue.Missed, cue.Softened }.OfType<string>())
                )
        );
        var crossings = run.Passages.All.Select(passage => new RunEvent(
            passage.Time,
            "crossing",
            passage.Line.Name,
            _names[passage.Body],
            Detail: passage.IsToTheLeft ? "to the left" : "to the right"
        ));
        RunEvent[] arrival = run.Chair?.ArrivedAt is { } tick
            ? [new(initial.Rate.SecondsIn(tick), "arrival", Body: initial.Wheelchair?.Name)]
            : [];
        RunEvent[] all = [.. cues, .. crossings, .. _events, .. arrival];
        return new TableBuilder<RunEvent>("events", all.OrderBy(each => each.Time ?? double.PositiveInfinity))
            .Number("t", "s", "When it happened or began; empty for a cue that never did", each => each.Time)
            .Number("end", "s", "The last tick of one that lasts", each => each.End)
            .Text("kind", "cue, crossing, contact, guard, stop, fault, operator, arrival, enter or leave", each => each.Kind)
            .Text("name", "The cue, the line, or the operator's action", each => each.Name)
            .Text("body", "Whom it concerns. A cue has a row for each of its cars", each => each.Body)
            .Text("other", "What the body touched; empty for a wall", each => each.Other)
            .Number("change", "m/s", "The most by which the guard changed the car's velocity", each => each.Change)
            .Text("detail", "In words. A crossing's side is as one looks along its line", each => each.Detail)
            .Build();
    }

    private void NoteContacts(Frame frame, Scenario current, double time)
    {
        foreach (var contact in frame.Notes.Contacts)
        {
            _events.Add(
                new(
                    time,
                    "contact",
                    null,
                    _names[contact.Car],
                    contact.Other is { } other ? _names[other] : null,
                    contact.Describe(id => _names[id])
                )
            );
        }

        foreach (var other in _chairContacts.BegunIn(frame, current))
        {
            var name = other == WheelchairContactCheck.Walls ? null : _names[other];
            _events.Add(new(time, "contact", null, current.Wheelchair?.Name, name, _chairContacts.Check.Describe(other)));
        }
    }

    private void NoteComingAndGoing(TickNotes notes, double time)
    {
        if (_absent is { } before && !before.SequenceEqual(notes.Absent))
        {
            _events.AddRange(before.Except(notes.Absent).Select(id => new RunEvent(time, "enter", Body: _names[id])));
            _events.AddRange(notes.Absent.Except(before).Select(id => new RunEvent(time, "leave", Body: _names[id])));
        }

        _absent = notes.Absent;
        foreach (var (car, progress) in notes.Progress)
        {
            if (progress.Arrived && _arrived.Add(car))
                _events.Add(new(time, "arrival", Body: _names[car]));
        }
    }

    private void NoteGuard(Frame frame, Scenario current, double time)
    {
        foreach (var (id, car) in current.Cars.Index())
        {
            if (car.Vehicle.ChangeBetween(frame.Wanted[id], frame.Sent[id]) is > Rounding and var change)
                Extend(new(time, "guard", Body: car.Name) { Change = change });
        }
    }

    private void Extend(RunEvent spell)
    {
        var key = ($"{spell.Kind} {spell.Name}", spell.Body);
        if (
            _spells.TryGetValue(key, out var index)
            && _events[index] is var open
            && spell.Time - open.End <= Math.Max(MergeWithin, 1.5 * initial.Rate.Dt)
        )
        {
            _events[index] = open with { End = spell.Time, Change = spell.Change > open.Change ? spell.Change : open.Change };
            return;
        }

        _spells[key] = _events.Count;
        _events.Add(spell with { End = spell.Time });
    }

    private sealed record RunEvent(
        double? Time,
        string Kind,
        string? Name = null,
        string? Body = null,
        string? Other = null,
        string? Detail = null
    )
    {
        public double? End { get; init; }

        public double? Change { get; init; }
    }
}
