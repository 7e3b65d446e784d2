using SwarmActors.Core.Runs;
using SwarmActors.Dashboard.Views;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Dashboard.Replay;

/// <summary>One page on a recorded run. Each has a place in it of its own.</summary>
internal sealed class ReplayViewer(ReplayDashboard dashboard, RecordedRun run, TimeProvider time) : Viewer(time)
{
    // Seconds between the points of a trail.
    private const double TrailStep = 0.1;
    private const double Fastest = 64;

    // Reading stops after this long, so that a large run plays slower than asked and the page still answers.
    private static readonly TimeSpan Budget = TimeSpan.FromMilliseconds(30);

    // The space-time view shows 20 s. A large crowd's would take too long to read.
    private readonly int _trailTicks = run.Scenario.Rate.TicksToCover(run.Scenario.Movers <= 100 ? 20 : 1);
    private readonly Lock _gate = new();
    private IEnumerator<RunSnapshot>? _cursor;
    private (int? Seek, bool IsPlaying, double Speed) _wish = (0, true, 1);
    private double _due;
    private long _readAt;

    public override IReadOnlyList<byte[]> Update()
    {
        (int? Seek, bool IsPlaying, double Speed) wish;
        lock (_gate)
        {
            wish = _wish;
            _wish.Seek = null;
        }

        var past = wish.Seek is { } tick ? Seek(tick) : null;
        var now = Time.GetTimestamp();
        _due +=
            past is null && wish.IsPlaying
                ? Math.Min(Time.GetElapsedTime(_readAt, now).TotalSeconds, 1) * wish.Speed / run.Scenario.Rate.Dt
                : 0;
        _readAt = now;
        while (_cursor!.Current.Frame.Tick < Math.Min((int)_due, dashboard.LastTick) && Time.GetElapsedTime(now) < Budget)
            _cursor.MoveNext();

        var snapshot = _cursor.Current;
        _due = Math.Min(_due, snapshot.Frame.Tick + 1);
        var state = new
        {
            IsPlaying = wish.IsPlaying && snapshot.Frame.Tick < dashboard.LastTick,
            IsStopped = snapshot.Frame.Notes.IsDisarmed,
            Earlier = past?.Select(each => new { Time = each.Seconds, Gaps = Nearness.In(each.Frame, each.Scenario) }),
        };
        return Show(dashboard, snapshot, past, Scene, () => StatusView.Of(snapshot, Selected, [], state));
    }

    public override void Dispose()
    {
        _cursor?.Dispose();
        run.Dispose();
    }

    protected override void Obey(PageRequest request)
    {
        lock (_gate)
        {
            var at = _wish.Seek ?? (int)_due;
            _wish = request.Do switch
            {
                "play" => (at >= dashboard.LastTick ? 0 : _wish.Seek, true, _wish.Speed),
                "pause" => _wish with { IsPlaying = false },
                "speed" when request.Value is > 0 and <= Fastest => _wish with { Speed = request.Value },
                "seek" => _wish with { Seek = Math.Clamp(request.Index, 0, dashboard.LastTick) },
                "step" => _wish with
                {
                    Seek = Math.Clamp(Math.Min(at, dashboard.LastTick) + Math.Sign(request.Index), 0, dashboard.LastTick),
                    IsPlaying = false,
                },
                _ => _wish,
            };
        }
    }

    private object Scene() =>
        new
        {
            Mode = "replay",
            dashboard.LastTick,
            Marks = dashboard.Marks.All,
            Latency = new[] { dashboard.Timing.MedianLatency, dashboard.Timing.P99Latency, dashboard.Timing.MaxLatency }.Select(
                span => span.TotalMilliseconds
            ),
        };

    private List<RunSnapshot> Seek(int tick)
    {
        var past = new List<RunSnapshot>();
        var step = run.Scenario.Rate.TicksToCover(TrailStep);
        _cursor?.Dispose();
        _cursor = dashboard.From(run, tick - _trailTicks).GetEnumerator();
        while (_cursor.MoveNext() && _cursor.Current.Frame.Tick is var at && at < tick)
        {
            if (at >= tick - _trailTicks && at % step == 0)
                past.Add(_cursor.Current);
        }

        _due = tick;
        return past;
    }
}
