using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Metrics;

/// <summary>How well the tracker, the radio and the actors served a run.</summary>
internal sealed class SystemHealthMetrics(Scenario scenario)
{
    private readonly Dictionary<int, double> _seenAt = [];

    // By car, the tick in which it last went without a command, and for how many in a row.
    private readonly (int Tick, int Count)[] _starved = new (int, int)[scenario.Cars.Length];

    /// <summary>Milliseconds since each tracked body's newest sighting was taken.</summary>
    public RunningStats PoseAge { get; } = new();

    public RunningStats PoseLoss { get; } = new();

    public RunningStats CommandLoss { get; } = new();

    /// <summary>Whether a car stopped for anything but the crowd and its own goals.</summary>
    public bool WasInterrupted { get; private set; }

    public void Note(Frame frame)
    {
        var notes = frame.Notes;
        var cars = scenario.Cars.Length;
        foreach (var sighting in notes.Readings?.Sightings ?? [])
            _seenAt[sighting.Body] = sighting.Time;
        foreach (var body in scenario.Sensing?.Bodies ?? [])
        {
            if (notes.Absent.Contains(body))
                continue;
            PoseLoss.Add(notes.IsUnseen(body));
            PoseAge.Add(_seenAt.TryGetValue(body, out var time) ? 1000 * (notes.Readings?.Now - time) : null);
        }

        var starved = 0;
        foreach (var car in notes.IsEmpty ? [] : WithoutACommand(notes).Where(body => body >= 0 && body < cars).Distinct())
        {
            _starved[car] = (frame.Tick, _starved[car].Tick == frame.Tick - 1 ? _starved[car].Count + 1 : 1);
            starved++;
            WasInterrupted |= _starved[car].Count >= scenario.Rate.TicksToCover(scenario.Cars[car].Vehicle.Timeout);
        }

        CommandLoss.Add((double)starved / Math.Max(1, notes.CarsOn(cars)));
        WasInterrupted |=
            !notes.IsEmpty
            && (
                notes.IsTroubled
                || notes.IsDisarmed
                || notes.Circumstances.IsResumed
                || notes.Strikes.Any(strike => strike.Kind == FaultKind.MotorFailure)
            );
    }

    private IEnumerable<int> WithoutACommand(TickNotes notes) =>
        notes.IsLost
            ? Enumerable.Range(0, scenario.Cars.Length).Except(notes.Absent)
            : notes
                .Circumstances.Disruptions.Where(noted => noted.Kind == DisruptionKind.Missed)
                .Select(noted => noted.Body)
                .Concat(
                    notes
                        .Strikes.Where(strike => strike.Kind is FaultKind.RadioLoss or FaultKind.RadioCorrupt)
                        .Select(strike => strike.Body)
                );
}
