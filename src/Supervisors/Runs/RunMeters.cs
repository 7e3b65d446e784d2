using System.Diagnostics.Metrics;
using SwarmActors.Gateways;

namespace SwarmActors.Supervisors.Runs;

/// <summary>A run's metrics, for dotnet-counters and OpenTelemetry. They cost almost nothing without a listener.</summary>
internal sealed class RunMeters(string scenario)
{
    public const string MeterName = "SwarmActors";

    private static readonly Meter Meter = new(MeterName);
    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3],
    };

    private static readonly Counter<long> Ticks = Meter.CreateCounter<long>(
        "swarm.loop.ticks",
        "{tick}",
        "Ticks that have ended."
    );
    private static readonly Histogram<double> Latency = Meter.CreateHistogram(
        "swarm.loop.latency",
        "s",
        "From poses in to guarded commands out.",
        tags: null,
        Seconds
    );
    private static readonly Counter<long> Missed = Meter.CreateCounter<long>(
        "swarm.loop.missed_deadlines",
        "{deadline}",
        "Beats at which no tick could begin."
    );
    private static readonly Histogram<double> PoseAge = Meter.CreateHistogram(
        "swarm.pose.age",
        "s",
        "Since the capture of the oldest pose that a tick used.",
        tags: null,
        Seconds
    );
    private static readonly Counter<long> Unseen = Meter.CreateCounter<long>(
        "swarm.pose.unseen",
        "{body}",
        "One for each tick in which a body had no usable pose."
    );
    private static readonly Counter<long> Interventions = Meter.CreateCounter<long>(
        "swarm.guard.interventions",
        "{command}",
        "Commands that the guard changed."
    );

    private readonly KeyValuePair<string, object?> _tag = new("scenario", scenario);

    public void Note(TickFinished tick)
    {
        Ticks.Add(1, _tag);
        if (!tick.Frame.Notes.IsLost)
            Latency.Record(tick.Latency.TotalSeconds, _tag);
        Interventions.Add(tick.Interventions, _tag);
        Unseen.Add(tick.Frame.Notes.Troubles.Count(trouble => trouble.IsUnseen), _tag);

        // A counter that was never added to is not shown, so add zero to make it visible.
        Missed.Add(0, _tag);
        if (tick.PoseAge > 0)
            PoseAge.Record(tick.PoseAge, _tag);
    }

    public void Miss(int deadlines) => Missed.Add(deadlines, _tag);
}
