using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Dashboard.Views;

/// <summary>What the viewers of live and recorded runs share: each remembers what its page has, and sends what has changed.</summary>
internal abstract class Viewer(TimeProvider time) : IViewer
{
    private const int MostLetters = 8;

    // The page takes a second of silence for a lost connection.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(100);

    // By the array of a scenario's obstacles, since a roadmap holds until one of them moves.
    private static readonly ConditionalWeakTable<object, Task<byte[]?>> Roadmaps = [];

    private readonly ConcurrentQueue<byte[]> _letters = [];
    private (object Run, RunSnapshot Picture, Task<byte[]?>? Roadmap)? _shown;
    private long _sentAt;

    protected int? Selected { get; private set; }

    protected TimeProvider Time => time;

    public void Hear(string message)
    {
        if (PageRequest.Read(message) is not { } request)
            Tell("That message was not understood.");
        else if (request.Do == "select")
            Select(Selected = request.Car >= 0 ? request.Car : null);
        else
            Obey(request);
    }

    public abstract IReadOnlyList<byte[]> Update();

    public abstract void Dispose();

    /// <summary>Shows the page a line, unless it is too far behind to read it.</summary>
    public void Tell(string notice) => Post(Json.Notice(notice));

    protected abstract void Obey(PageRequest request);

    protected virtual void Select(int? car) { }

    protected void Post(byte[] letter)
    {
        if (_letters.Count < MostLetters)
            _letters.Enqueue(letter);
    }

    /// <param name="run">Tells one run from the next.</param>
    /// <param name="past">After a jump: pictures that lead up to this one, for the trails. Null otherwise.</param>
    protected List<byte[]> Show(
        object run,
        RunSnapshot snapshot,
        IEnumerable<RunSnapshot>? past,
        Func<object> scene,
        Func<byte[]> status
    )
    {
        var isNew = run != _shown?.Run;
        var before = _shown?.Picture;
        var scenario = snapshot.Scenario;
        if (
            !isNew
            && past is null
            && ReferenceEquals(snapshot, before)
            && _letters.IsEmpty
            && time.GetElapsedTime(_sentAt) < Heartbeat
        )
        {
            return [];
        }

        List<byte[]> update = isNew ? [SceneView.Scene(scenario, scene())] : [];
        if (isNew || !LookAlike(before!.Scenario, scenario))
            update.Add(SceneView.SetUp(scenario));

        var roadmap = RoadmapOf(run, scenario) is { IsCompletedSuccessfully: true } ready ? ready : null;
        if ((isNew || roadmap != _shown?.Roadmap) && roadmap?.Result is { } drawn)
            update.Add(drawn);

        while (_letters.TryDequeue(out var letter))
            update.Add(letter);

        _shown = (run, snapshot, roadmap);
        _sentAt = time.GetTimestamp();
        return [.. update, MotionPacker.Pack([.. past ?? [], snapshot], isCut: isNew || past is not null), status()];
    }

    private static bool LookAlike(Scenario a, Scenario b) =>
        (a.Cars, a.Obstacles) == (b.Cars, b.Obstacles)
        && a.Scripted.Select(body => body.Hand is null).SequenceEqual(b.Scripted.Select(body => body.Hand is null));

    private static Task<byte[]?> RoadmapOf(object run, Scenario scenario) =>
        Roadmaps.GetValue(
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
