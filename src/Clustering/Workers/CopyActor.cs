using Akka.Actor;
using SwarmActors.Clustering.Wire;
using SwarmActors.Recording.Journal;

namespace SwarmActors.Clustering.Workers;

/// <summary>
/// Keeps a second copy of the run's file, row for row, so that the trial outlives the gateway's disk. It asks for each piece,
/// and again if none comes, so one that is slow or cut off costs the run nothing and catches up by itself.
/// </summary>
internal sealed class CopyActor : UntypedActor, IWithTimers
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(1);

    private readonly string _trial;
    private readonly JournalFile _file;
    private long _events;

    public CopyActor(string folder, string trial, Action<string> say)
    {
        // The name came over the network, and must not lead out of the folder.
        var path = Path.Combine(
            Directory.CreateDirectory(folder).FullName,
            $"{string.Concat(trial.Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'))}.db"
        );
        _trial = trial;
        (_events, _file) = File.Exists(path)
            ? (JournalRows.Count(path), JournalFile.Reopen(path))
            : (0, JournalFile.Create(path));
        say($"keeping a copy in {path}");
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Ask();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case JournalRowsReply { Rows: [var first, ..] rows } given when (given.Trial, first.Number) == (_trial, _events + 1):
                _file.Append(rows);
                _events += rows.Length;
                Ask();
                break;
            case JournalRowsReply:
                Timers.StartSingleTimer(nameof(AskNow), new AskNow(), Pause);
                break;
            case AskNow:
                Ask();
                break;
        }
    }

    protected override void PostStop() => _file.Dispose();

    private void Ask()
    {
        Context.Parent.Tell(new JournalRowsRequest(_trial, _events));
        Timers.StartSingleTimer(nameof(AskNow), new AskNow(), Retry);
    }

    private sealed record AskNow;
}
