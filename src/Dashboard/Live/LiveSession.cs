using System.Collections.Concurrent;
using SwarmActors.Core.Acts;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Dashboard.Views;
using SwarmActors.Scenarios.Writing;
using SwarmActors.Supervisors.Clocks;

namespace SwarmActors.Dashboard.Live;

/// <summary>What the dashboard may do in one run, and what it needs to know of it.</summary>
public sealed record DashboardPermissions(BehaviourCatalogue Behaviours)
{
    /// <summary>Whether it is a simulation that the dashboard may pause, reset or replace.</summary>
    public bool IsOwned { get; init; }

    public bool AllowsFaults { get; init; } = true;

    public MapSetting? Map { get; init; }
}

/// <summary>One live run, between the run's actor and the viewers. It only hands things over, so neither ever waits for the other.</summary>
public sealed class LiveSession
{
    private const int MostActs = 256;
    private const int MostLines = 30;
    private const int Latencies = 512;

    private readonly ConcurrentQueue<(Act Act, Action<string> Refuse)> _acts = [];
    private readonly double[] _latencies = new double[Latencies];
    private readonly Alerts _alerts;
    private volatile RunSnapshot _snapshot;
    private volatile ImmutableList<string> _log = [];

    internal LiveSession(Scenario scenario, DashboardPermissions permissions)
    {
        _snapshot = RunSnapshot.Of(scenario);
        _alerts = new Alerts(scenario);
        DashboardPermissions = permissions;
        Start = scenario;
    }

    /// <summary>The scenario before any act.</summary>
    internal Scenario Start { get; }

    internal DashboardPermissions DashboardPermissions { get; }

    internal RunSnapshot RunSnapshot => _snapshot;

    internal ImmutableList<string> Log => _log;

    internal bool HasBegun { get; private set; }

    internal bool IsPaused { get; set; }

    /// <summary>How it ended, in words.</summary>
    internal string? Ending { get; private set; }

    /// <summary>A clock that the dashboard can hold. An act or a stop still gets its tick, so that it shows.</summary>
    public IClock Holding(IClock clock, CancellationToken stop) =>
        new PausableClock(clock, () => IsPaused && _acts.IsEmpty && !stop.IsCancellationRequested);

    /// <summary>Takes the frames of the run, and before them those of its past if it is resumed.</summary>
    public void Note(Frame frame)
    {
        foreach (var alert in _alerts.In(frame))
            _log = (_log.Count < MostLines ? _log : _log.RemoveAt(0)).Add(alert);

        _snapshot = _snapshot.After(frame);
    }

    public void End(string how) => Ending = how;

    internal void Show(Frame frame, TimeSpan latency)
    {
        _latencies[frame.Tick % Latencies] = latency.TotalMilliseconds;
        HasBegun = true;
        Note(frame);
    }

    /// <summary>Milliseconds: the longest of the ticks after one, up to another.</summary>
    internal double LongestLatency(int after, int upTo) =>
        Enumerable
            .Range(0, Math.Clamp(upTo - after, 1, Math.Min(Latencies, upTo + 1)))
            .Max(back => _latencies[(upTo - back) % Latencies]);

    internal void Offer(Act act, Action<string> refuse)
    {
        if (Ending is not null)
            refuse($"The run has ended.{(DashboardPermissions.IsOwned ? " Reset it first." : "")}");
        else if (HasBegun && _acts.Count < MostActs)
            _acts.Enqueue((act, refuse));
        else
            refuse("The run is not ready for that yet.");
    }

    internal ImmutableArray<Act> Take(int tick, Scenario scenario, Frame? newest)
    {
        ImmutableArray<Act> taken = [];
        for (var left = _acts.Count; left > 0 && _acts.TryDequeue(out var offered); left--)
        {
            if (Vetting.Refusal(offered.Act, scenario, tick, newest) is { } fault)
            {
                offered.Refuse(fault);
            }
            else
            {
                taken = taken.Add(offered.Act);
                scenario = scenario.After([offered.Act], tick);
            }
        }

        return taken;
    }

    private sealed class PausableClock(IClock clock, Func<bool> isHeld) : IClock
    {
        public IDisposable Start(TimeSpan period, Action<int> beat) => clock.Start(period, skipped =>
            {
                if (!isHeld())
                    beat(skipped);
            });
    }
}
