using System.Globalization;
using SwarmActors.Core.Runs;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Recording.Journal;
using SwarmActors.Recording.Playback;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Studies.Export;

/// <summary>A run as a set of tables, which a colleague can use without this tool.</summary>
public sealed class RunFolder(RecordedRun run)
{
    private readonly EventLog _events = new(run.Scenario);

    public static ImmutableArray<string> TableNames { get; } =
    [
        "trajectories",
        "controls",
        "onboard",
        "sensors",
        "bodies",
        "geometry",
        "events",
        "cues",
        "cars",
        "metrics",
        "labels",
        "run",
        "dictionary",
    ];

    /// <summary>Is called with each frame of the run's measurement.</summary>
    public void Note(Frame frame, RunMeasurement measurement) => _events.Note(frame, measurement.Scenario);

    /// <summary>All but the trajectories, which take long and are written with their progress shown.</summary>
    public ImmutableArray<Table> OtherTables(MeasuredRun measured)
    {
        ImmutableArray<Table> tables =
        [
            FrameTables.Controls(run.Scenario, run.Frames()),
            FrameTables.Choices(run.Scenario, run.Scenario.Cars.Any(car => car.IsOnboard) ? run.Frames() : []),
            FrameTables.Sensors(
                run.Scenario,
                run.Scenario.RealBodies.Any() || run.Scenario.Cars.Any(car => car.Sensors is not null) ? run.Frames() : []
            ),
            SceneTables.Bodies(
                run.Scenario with
                {
                    Cars =
                    [
                        .. run.Scenario.Cars.Zip(measured.Measurement.Scenario.Cars, (first, last) =>
                            first.IsSpare ? last : first
                        ),
                    ],
                }
            ),
            SceneTables.Geometry(run.Scenario),
            _events.ToTable(measured.Measurement),
            MeasurementTables.Cues(measured.Measurement),
            MeasurementTables.Cars(measured.Measurement),
            MeasurementTables.Metrics(measured.Row),
            new TableBuilder<KeyValuePair<string, string>>("labels", measured.Row.Labels)
                .Text("name", "The label, such as participant", label => label.Key)
                .Text("value", "Its text", label => label.Value, ColumnType.Label)
                .Build(),
            About(run.Start, run.BeganAt, measured),
        ];
        return tables.Add(DictionaryOf(tables.Insert(0, FrameTables.Trajectories(run.Scenario, []))));
    }

    private static Table About(RunStarted start, DateTimeOffset beganAt, MeasuredRun measured) =>
        new TableBuilder<ResultRow>("run", [measured.Row])
            .Text("scenario", "Its name. scenario.yaml has its text", row => row.Scenario)
            .Text("seed", "From which all that is random follows", row => $"{row.Seed}", ColumnType.Label)
            .Text("settings", "The --set options", row => row.SetUp.Settings)
            .Number("rate", "Hz", "Ticks in a second", _ => start.Scenario.Rate.PerSecond)
            .Text("started_at", "The computer's time at t = 0", _ => beganAt.ToString("O", CultureInfo.InvariantCulture))
            .Text("outcome", "arrived, duration, stopped, failed or collision", row => row.Outcome)
            .Text("verdict", "How it ended, in words", _ => measured.Verdict.Headline)
            .Text("marks", "What to read before its figures are trusted", row => string.Join("; ", row.Warnings()))
            .Text("digest", "A hash of every state and command", row => row.Digest)
            .Text("version", "Of the tool that ran it", _ => start.ToolVersion)
            .Build();

    private static Table DictionaryOf(ImmutableArray<Table> tables) =>
        new TableBuilder<(string Table, Column Column)>(
            "dictionary",
            tables.SelectMany(table => table.Columns, (table, column) => (table.Name, column))
        )
            .Text("table", "", each => each.Table)
            .Text("column", "", each => each.Column.Name)
            .Text("type", "", each => each.Column.Type switch
                {
                    ColumnType.Text or ColumnType.Label => "text",
                    ColumnType.Whole => "integer",
                    _ => "number",
                })
            .Text("unit", "", each => each.Column.Unit)
            .Text("description", "", each => each.Column.Description)
            .Build();
}
