using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Dashboard.Views;

/// <summary>
/// The base of the live and the replay viewer. It remembers what its page has been sent, and sends only what has changed.
/// </summary>
internal abstract class DashboardViewer(TimeProvider time) : IViewer
{
    private const int MaxQueuedMessages = 8;

    // The page treats a second of silence as a lost connection, so an update is sent at least this often.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(100);

    // A cache keyed by the scenario's array of obstacles, since a roadmap is valid until one of them moves.
    private static readonly ConditionalWeakTable<object, Task<byte[]?>> RoadmapCache = [];

    private readonly ConcurrentQueue<byte[]> _outbox = [];
    private (object Run, RunSnapshot Snapshot, Task<byte[]?>? Roadmap)? _lastSent;
    private long _sentAt;

    protected int? Selected { get; private set; }

    protected TimeProvider Time => time;

    public void Hear(string message)
    {
        if (PageRequest.Read(message) is not { } request)
            Notify("That message was not understood.");
        else if (request.Do == "select")
            Select(Selected = request.Car >= 0 ? request.Car : null);
        else
            Handle(request);
    }

    public abstract IReadOnlyList<byte[]> Update();

    public abstract void Dispose();

    /// <summary>Queues a notice for the page. It is dropped if the queue is full.</summary>
    public void Notify(string notice) => QueueMessage(PageJson.Notice(notice));

    protected abstract void Handle(PageRequest request);

    protected virtual void Select(int? car) { }

    protected void QueueMessage(byte[] message)
    {
        if (_outbox.Count < MaxQueuedMessages)
            _outbox.Enqueue(message);
    }

    /// <param name="run">Identifies the run. When it changes, the whole scene is sent again.</param>
    /// <param name="past">After a seek, the snapshots that lead up to this one, for the trails. Otherwise null.</param>
    protected List<byte[]> BuildUpdate(
        object run,
        RunSnapshot snapshot,
        IEnumerable<RunSnapshot>? past,
        Func<object> scene,
        Func<byte[]> status
    )
    {
        var isNewRun = run != _lastSent?.Run;
        var before = _lastSent?.Snapshot;
        var scenario = snapshot.Scenario;
        if (
            !isNewRun
            && past is null
            && ReferenceEquals(snapshot, before)
            && _outbox.IsEmpty
            && time.GetElapsedTime(_sentAt) < Heartbeat
        )
        {
            return [];
        }

        List<byte[]> update = isNewRun ? [SceneView.Scene(scenario, scene())] : [];
        if (isNewRun || !HaveSameSetUp(before!.Scenario, scenario))
            update.Add(SceneView.SetUp(scenario));

        var roadmap = RoadmapOf(run, scenario) is { IsCompletedSuccessfully: true } ready ? ready : null;
        if ((isNewRun || roadmap != _lastSent?.Roadmap) && roadmap?.Result is { } roadmapMessage)
            update.Add(roadmapMessage);

        while (_outbox.TryDequeue(out var message))
            update.Add(message);

        _lastSent = (run, snapshot, roadmap);
        _sentAt = time.GetTimestamp();
        return [.. update, MotionPacker.Pack([.. past ?? [], snapshot], clearsTrails: isNewRun || past is not null), status()];
    }

    private static bool HaveSameSetUp(Scenario a, Scenario b) =>
        (a.Cars, a.Obstacles) == (b.Cars, b.Obstacles)
        && a.Scripted.Select(body => body.Hand is null).SequenceEqual(b.Scripted.Select(body => body.Hand is null));

    private static Task<byte[]?> RoadmapOf(object run, Scenario scenario) =>
        RoadmapCache.GetValue(
            scenario.Obstacles.IsEmpty
                ? run
                : System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsArray(scenario.Obstacles)!,
            _ =>
                Task.Factory.StartNew(
                    () => SceneView.Roadmap(scenario),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
        );
}
