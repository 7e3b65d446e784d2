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
    public bool AllowsRunControl { get; init; }

    public bool AllowsFaults { get; init; } = true;

    public MapSetting? Map { get; init; }
}

/// <summary>
/// The buffer between one live run's actor and its viewers: the newest snapshot, and a queue of acts. Neither side ever waits for
/// the other.
/// </summary>
public sealed class LiveSession
{
    private const int MaxQueuedActs = 256;
    private const int MaxLogLines = 30;
    private const int LatencyWindow = 512;

    private readonly ConcurrentQueue<(Act Act, Action<string> Refuse)> _acts = [];
    private readonly double[] _latencies = new double[LatencyWindow];
    private readonly Alerts _alerts;
    private volatile RunSnapshot _snapshot;
    private volatile ImmutableList<string> _log = [];

    internal LiveSession(Scenario scenario, DashboardPermissions permissions)
    {
        _snapshot = RunSnapshot.Of(scenario);
        _alerts = new Alerts(scenario);
        Permissions = permissions;
        InitialScenario = scenario;
    }

    /// <summary>The scenario before any act.</summary>
    internal Scenario InitialScenario { get; }

    internal DashboardPermissions Permissions { get; }

    internal RunSnapshot Snapshot => _snapshot;

    internal ImmutableList<string> Log => _log;

    internal bool HasBegun { get; private set; }

    internal bool IsPaused { get; set; }

    /// <summary>How the run ended, as text for the page; null until it has.</summary>
    internal string? Ending { get; private set; }

    /// <summary>
    /// Wraps a clock so that the dashboard can pause it. A queued act or a stop request still gets a tick while the run is
    /// paused, so that its effect shows.
    /// </summary>
    public IClock Pausable(IClock clock, CancellationToken stop) =>
        new PausableClock(clock, () => IsPaused && _acts.IsEmpty && !stop.IsCancellationRequested);

    /// <summary>Updates the snapshot and the log. A resumed run passes its recorded frames through here first.</summary>
    public void AddFrame(Frame frame)
    {
        foreach (var alert in _alerts.In(frame))
            _log = (_log.Count < MaxLogLines ? _log : _log.RemoveAt(0)).Add(alert);

        _snapshot = _snapshot.After(frame);
    }

    public void End(string outcome) => Ending = outcome;

    internal void OnTick(Frame frame, TimeSpan latency)
    {
        _latencies[frame.Tick % LatencyWindow] = latency.TotalMilliseconds;
        HasBegun = true;
        AddFrame(frame);
    }

    /// <summary>The greatest latency, in ms, of the ticks after <paramref name="after"/> up to <paramref name="upTo"/>.</summary>
    internal double LongestLatency(int after, int upTo) =>
        Enumerable
            .Range(0, Math.Clamp(upTo - after, 1, Math.Min(LatencyWindow, upTo + 1)))
            .Max(back => _latencies[(upTo - back) % LatencyWindow]);

    internal void Enqueue(Act act, Action<string> refuse)
    {
        if (Ending is not null)
            refuse($"The run has ended.{(Permissions.AllowsRunControl ? " Reset it first." : "")}");
        else if (HasBegun && _acts.Count < MaxQueuedActs)
            _acts.Enqueue((act, refuse));
        else
            refuse("The run is not ready for that yet.");
    }

    internal ImmutableArray<Act> DequeueValidActs(int tick, Scenario scenario, Frame? newest)
    {
        ImmutableArray<Act> valid = [];
        for (var left = _acts.Count; left > 0 && _acts.TryDequeue(out var queued); left--)
        {
            if (Vetting.Refusal(queued.Act, scenario, tick, newest) is { } refusal)
            {
                queued.Refuse(refusal);
            }
            else
            {
                valid = valid.Add(queued.Act);
                scenario = scenario.After([queued.Act], tick);
            }
        }

        return valid;
    }

    private sealed class PausableClock(IClock clock, Func<bool> isPaused) : IClock
    {
        public IDisposable Start(TimeSpan period, Action<int> beat) => clock.Start(period, skipped =>
            {
                if (!isPaused())
                    beat(skipped);
            });
    }
}
