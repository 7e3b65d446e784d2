using System.Text.Json.Nodes;
using SwarmActors.Core.Labs;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Recording.Verdicts;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Tables;
using SwarmActors.Trials.Reports;

namespace SwarmActors.Cli.Output;

/// <summary>The output of <c>--json</c>. Scripts depend on these keys: add to them, and never rename one.</summary>
internal static class JsonReport
{
    public static JsonObject Of(RunReport report)
    {
        var (outcome, reason, tally, timing) = report.Summary;
        var json = new JsonObject
        {
            ["scenario"] = report.Scenario.Name,
            ["seed"] = report.Scenario.Seed,
            ["labels"] = Of(report.Scenario.Labels),
            ["outcome"] = outcome.ToString().ToLowerInvariant(),
            ["reason"] = reason,
            ["verdict"] = Of(report.Verdict),
            ["cut_short"] = report.CutShort,
            ["ticks"] = tally.Ticks,
            ["seconds"] = report.Seconds,
            ["cars"] = report.Scenario.CarsInPlay,
            ["arrived"] = tally.Arrived,
            ["contacts"] = tally.Contacts,
            ["bumps"] = tally.Bumps,
            ["goals_passed"] = tally.GoalsPassed,
            ["no_path"] = tally.NoPath,
            ["least_gap"] = new JsonObject { ["cars"] = tally.LeastCarGap, ["wheelchair"] = tally.LeastChairGap },
            ["encounters"] = new JsonArray([
                .. report.Meetings.Select(meeting => new JsonObject
                {
                    ["car"] = meeting.Car,
                    ["asked"] = meeting.Asked,
                    ["lead"] = meeting.Lead,
                    ["missed"] = meeting.Missed,
                }),
            ]),
            ["cues"] = new JsonArray([
                .. report.Cues.Select(cue => new JsonObject
                {
                    ["name"] = cue.Name,
                    ["action"] = cue.Action,
                    ["triggered"] = cue.TriggeredAt,
                    ["time"] = cue.Time,
                    ["missed"] = cue.Missed,
                    ["softened"] = cue.Softened,
                }),
            ]),
            ["guard"] = report.Scenario.Guarded,
            ["guard_interventions"] = tally.Interventions,
            ["restarts"] = tally.Restarts,
            ["parked"] = tally.Parked,
            ["fault_strikes"] = tally.Strikes,
            ["real"] = new JsonArray([.. report.RealBodies.Select(name => JsonValue.Create(name))]),
            ["bump_reports"] = tally.BumpReports,
            ["onboard_commands"] = tally.Choices,
            ["onboard_own_commands"] = tally.OwnChoices,
            ["troubled_ticks"] = tally.TroubledTicks,
            ["disarmed_ticks"] = tally.DisarmedTicks,
            ["lost_ticks"] = tally.LostTicks,
            ["uncounted_seconds"] = report.TimeAxis.UncountedSeconds,
            ["nodes"] = new JsonObject(
                report.Homes.Shares.Select(share => KeyValuePair.Create(share.Node, (JsonNode?)share.Cars))
            ),
            ["take_overs"] = report.Homes.TakeOvers,
            ["resumes"] = tally.Resumes,
            ["acts"] = tally.Acts,
            ["drive_deviation"] = report.Deviation?.Metres,
            ["digest"] = report.Digest,
            ["realtime"] = report.RealTime,
            ["loop_seconds"] = timing.LoopSeconds,
            ["missed_deadlines"] = timing.MissedDeadlines,
            ["latency_ms"] = new JsonObject
            {
                ["p50"] = timing.MedianLatency.TotalMilliseconds,
                ["p99"] = timing.P99Latency.TotalMilliseconds,
                ["max"] = timing.MaxLatency.TotalMilliseconds,
            },
            ["file"] = report.File,
        };
        if (report.Violations is { } violations)
        {
            json["violations"] = new JsonArray([
                .. violations.Select(found => new JsonObject
                {
                    ["point"] = found.Point,
                    ["tick"] = found.Tick,
                    ["what"] = found.What,
                }),
            ]);
            json["shut_in"] = new JsonArray([.. report.ShutInCars.Select(car => (JsonNode)car)]);
        }
        if (report.LogFile is { } log)
            json["log_file"] = log;

        if (!report.MarksFiles.IsEmpty)
            json["marks_files"] = new JsonArray([.. report.MarksFiles.Select(file => JsonValue.Create(file))]);

        if (!report.Copies.IsEmpty)
        {
            json["copies"] = new JsonObject(
                report.Copies.Select(copy => KeyValuePair.Create(copy.Node, (JsonNode?)copy.IsWhole))
            );
        }

        if (report.WasVerified)
        {
            json["verified"] = report.Divergence is null;
            json["divergence"] = report.Divergence is var (tick, body, what)
                ? new JsonObject
                {
                    ["tick"] = tick,
                    ["body"] = body,
                    ["what"] = what,
                }
                : null;
        }

        return json;
    }

    public static JsonObject Of(LoadedScenario loaded, RadioBudget? budget, ImmutableArray<Problem> labWarnings) =>
        new()
        {
            ["scenario"] = loaded.Scenario.Name,
            ["cars"] = loaded.Scenario.Cars.Length,
            ["drive_deviation"] = loaded.DriveDeviation?.Metres,
            ["radio"] = budget is null
                ? null
                : new JsonObject { ["commands_per_second"] = 1 / budget.Interval, ["delay_ms"] = budget.Delay * 1000 },
            ["problems"] = ListOf([.. loaded.Warnings, .. labWarnings]),
        };

    public static JsonObject Of(ImmutableArray<Problem> problems) =>
        new() { ["outcome"] = "failed", ["problems"] = ListOf(problems) };

    public static JsonObject Of(IReadOnlyDictionary<string, string> labels) =>
        new(labels.Select(label => KeyValuePair.Create(label.Key, (JsonNode?)label.Value)));

    public static JsonObject Of(ResultRow row, Verdict? verdict) =>
        new()
        {
            ["scenario"] = row.Scenario,
            ["seed"] = row.Seed,
            ["labels"] = Of(row.Labels),
            ["outcome"] = row.Outcome,
            ["verdict"] = verdict is null ? null : Of(verdict),
            ["shortfall"] = row.Shortfall == "" ? null : row.Shortfall,
            ["digest"] = row.Digest,
            ["source"] = row.Source,
            ["metrics"] = new JsonObject(
                Metric.All.Select(metric => KeyValuePair.Create(metric.Key, (JsonNode?)row[metric.Key]))
            ),
        };

    public static JsonArray Of(Table table) =>
        [
            .. table.Rows.Select(row => new JsonObject(
                table.Columns.Zip(row, (column, cell) => KeyValuePair.Create(column.Name, (JsonNode?)cell.Text ?? cell.Number))
            )),
        ];

    private static JsonObject Of(Verdict verdict) =>
        new([
            KeyValuePair.Create("headline", (JsonNode?)verdict.Headline),
            .. verdict.Lines.Select(line => KeyValuePair.Create(line.Label, (JsonNode?)line.Text)),
        ]);

    private static JsonArray ListOf(ImmutableArray<Problem> problems) =>
        [
            .. problems.Select(problem => new JsonObject
            {
                ["file"] = problem.At.File,
                ["line"] = problem.At.Line > 0 ? problem.At.Line : null,
                ["column"] = problem.At.Line > 0 ? problem.At.Column : null,
                ["message"] = problem.Message,
                ["warning"] = problem.IsWarning,
            }),
        ];
}
