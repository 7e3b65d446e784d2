using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Tests.Actors;

public sealed class MeterTests : IDisposable
{
    private readonly string _name = $"{Guid.NewGuid()}";
    private readonly ConcurrentQueue<(string Instrument, double Value)> _measured = [];
    private readonly MeterListener _listener = new();

    public MeterTests()
    {
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter.Name == "SwarmActors")
                listener.EnableMeasurementEvents(instrument);
        };
        _listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Note(instrument, value, tags));
        _listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Note(instrument, value, tags));
        _listener.Start();
    }

    public void Dispose() => _listener.Dispose();

    [Fact]
    public async Task The_instruments_agree_with_the_runs_own_totals()
    {
        var run = await TestEngine.RunAsync(
            "head-on",
            $"name={_name}",
            "defaults.behaviour=seek",
            "duration=8",
            "faults=[{kind: pose-delay, target: red, seconds: 0.03}, {kind: pose-loss, target: blue, at: 1, for: 1}]"
        );

        Assert.Equal((run.Frames.Count, run.Frames.Count), (Of("swarm.loop.ticks").Sum(), Of("swarm.loop.latency").Count()));
        Assert.Equal(run.Summary.Timing.MaxLatency.TotalSeconds, Of("swarm.loop.latency").Max());
        Assert.Equal(run.Tally.Interventions, Of("swarm.guard.interventions").Sum());
        Assert.Equal(run.Frames.Sum(frame => frame.Notes.Troubles.Length), Of("swarm.pose.unseen").Sum());
        Assert.All(["swarm.guard.interventions", "swarm.pose.unseen"], name => Expect.AtLeast(50, Of(name).Sum()));
        Assert.Equal(0.03, Of("swarm.pose.age").Last(), 0.006);
    }

    [Fact]
    public async Task Beats_that_were_slept_through_are_counted()
    {
        var run = await TestEngine.RunAsync(
            TestEngine.Load("head-on", $"name={_name}", "duration=0.1"),
            new RunOptions { Clock = new Drowsy() }
        );

        Expect.AtLeast(20, run.Summary.Timing.MissedDeadlines);
        Assert.Equal(run.Summary.Timing.MissedDeadlines, Of("swarm.loop.missed_deadlines").Sum());
    }

    private IEnumerable<double> Of(string instrument) =>
        _measured.Where(entry => entry.Instrument == instrument).Select(entry => entry.Value);

    private void Note(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags)
    {
        if (tags is [("scenario", string name)] && name == _name)
            _measured.Enqueue((instrument.Name, value));
    }

    private sealed class Drowsy : Supervisors.Clocks.IClock
    {
        public IDisposable Start(TimeSpan period, Action<int> beat) => new Timer(_ => beat(2), null, period, period);
    }
}
