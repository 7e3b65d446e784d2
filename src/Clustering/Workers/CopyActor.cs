using SwarmActors.Agents.Hosting;
using SwarmActors.Clustering.Wire;
using SwarmActors.Recording.Journal;

namespace SwarmActors.Clustering.Workers;

/// <summary>Keeps a second copy of the run's file, row for row, so that the trial outlives the gateway's disk.</summary>
internal sealed class CopyActor : FollowerActor
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    private readonly JournalFile _file;
    private long _events;

    public CopyActor(string folder, string trial, Action<string> say)
    {
        // The name came over the network, and must not lead out of the folder.
        var path = Path.Combine(
            Directory.CreateDirectory(folder).FullName,
            $"{string.Concat(trial.Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'))}.db"
        );
        (_events, _file) = File.Exists(path)
            ? (JournalRows.Count(path), JournalFile.Reopen(path))
            : (0, JournalFile.Create(path));
        say($"keeping a copy in {path}");
    }

    protected override IWireMessage Question => new RowsWanted(_events);

    protected override TimeSpan Take(object answer)
    {
        if (answer is not RowsGiven { Rows: [var first, ..] rows } || first.Number != _events + 1)
            return Pause;

        _file.Append(rows);
        _events += rows.Length;
        return TimeSpan.Zero;
    }

    protected override void PostStop() => _file.Dispose();
}
