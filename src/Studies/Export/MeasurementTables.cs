using SwarmActors.Core.Runs;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Recording.Verdicts;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Studies.Export;

/// <summary>The tables of what was measured in a run.</summary>
public static class MeasurementTables
{
    /// <summary>A row for each car. Its path is measured from when it sets off until it first arrives, and a parked car has none.</summary>
    public static Table Cars(RunMeasurement run)
    {
        var scenario = run.Scenario;
        var meetings = run.Encounters.Meetings.ToDictionary(meeting => meeting.Car);
        return new TableBuilder<int>("cars", Enumerable.Range(0, scenario.CarsInPlay))
            .Text("car", "Its name", id => scenario.Cars[id].Name)
            .Flag("real", "1 if it was a real car", id => scenario.IsReal(id))
            .Flag("parked", "1 if it was never meant to move", id => PathOf(id) is null)
            .Flag("arrived", "1 if it reached its last goal", id =>
                scenario.Cars[id] is { Goals.IsEmpty: true } or { Loops: true } || PathOf(id) is null
                    ? null
                    : PathOf(id)?.ArrivedAt is not null
            )
            .Number("time", "s", "From setting off until it first arrived, or else to the end", id => PathOf(id)?.Seconds)
            .Number("path_length", "m", "In that time", id => PathOf(id)?.Length)
            .Number("path_efficiency", "", "The straight distance over that", id => PathOf(id)?.Efficiency)
            .Number("stalled_time", "s", "Under 0.01 m/s", id => PathOf(id)?.StalledSeconds)
            .Number("mean_speed", "m/s", "Of the filtered positions", id => PathOf(id)?.Speed.Mean)
            .Number("mean_acceleration", "m/s²", "Of the filtered positions", id => PathOf(id)?.Acceleration.Mean)
            .Number("mean_jerk", "m/s³", "Of the filtered positions", id => PathOf(id)?.Jerk.Mean)
            .Number("heading_change", "°", "The summed change in its direction of travel", id => PathOf(id)?.Turning)
            .Number("delay", "s", "By which it arrived later than it does alone", id => run.Delays[id])
            .Number("least_gap", "m", "To the wheelchair, until that reached its goal", id => run.Proximity?.LeastByCar[id].Gap)
            .Number("least_time_to_collision", "s", "With the wheelchair, in that time", id =>
                run.Proximity?.LeastByCar[id].TimeToCollision
            )
            .Number("lead_asked", "s", "The lead of its encounter", id => MeetingOf(id)?.Asked)
            .Number("lead", "s", "The lead that it achieved", id => MeetingOf(id)?.Lead)
            .Number("passage_time", "s", "When it first crossed the first line", id => PassageOf(id)?.Time)
            .Whole("passage_order", "Its place there from 1, among the cars and the wheelchair", id => PassageOf(id)?.Order)
            .Build();

        PathMetrics? PathOf(int id) => run.Cars[id].HasBegun ? run.Cars[id] : null;
        Meeting? MeetingOf(int id) => meetings.GetValueOrDefault(scenario.Cars[id].Name);
        (double Time, int Order)? PassageOf(int id) => run.Passages.FirstOf(id, other => other <= scenario.Cars.Length);
    }

    /// <summary>The cars of many runs, each after its run's scenario, seed, source and labels.</summary>
    public static Table Cars(IReadOnlyList<MeasuredRun> runs)
    {
        var tables = runs.Select(each => Cars(each.Measurement)).ToList();
        var builder = new TableBuilder<ResultRow>("runs", runs.Select(each => each.Row))
            .Text("scenario", "", row => row.Scenario)
            .Text("seed", "", row => $"{row.Seed}", ColumnType.Label)
            .Text("source", "", row => row.Source);
        string[] taken = ["scenario", "seed", "source", .. tables[0].Columns.Select(column => column.Name)];
        foreach (var label in runs.SelectMany(each => each.Row.Labels.Keys).Distinct(StringComparer.OrdinalIgnoreCase))
        {
            builder.Text(
                taken.Contains(label, StringComparer.OrdinalIgnoreCase) ? $"label.{label}" : label,
                "",
                row => row.Label(label),
                ColumnType.Label
            );
        }

        var prefixes = builder.Build();
        var rows = prefixes.Rows.Zip(tables).SelectMany(each => each.Second.Rows, (each, car) => (Cell[])[.. each.First, .. car]);
        return new Table("cars", prefixes.Columns.AddRange(tables[0].Columns), rows);
    }

    internal static Table Cues(RunMeasurement run) =>
        new TableBuilder<CueResult>("cues", run.Events.Cues.Results)
            .Text("name", "Its name, or its place in the timeline", cue => cue.Name)
            .Text("action", "Its key in the timeline", cue => cue.Action)
            .Number("triggered", "s", "When its trigger fired", cue => cue.TriggeredAt)
            .Number("t", "s", "When its cars were told; empty if they never were", cue => cue.Time)
            .Number("reaction_time", "s", "From then until the wheelchair's velocity changed", run.ReactionTimeTo)
            .Text("missed", "Why it did not happen as it was written", cue => cue.Missed)
            .Text("softened", "How the guard held a car back", cue => cue.Softened)
            .Build();

    internal static Table Metrics(ResultRow row) =>
        Metric
            .All.Aggregate(new TableBuilder<ResultRow>("metrics", [row]), (table, metric) =>
                table.Number(metric.Key, metric.Unit, metric.Label, each => each[metric.Key])
            )
            .Build();
}
