using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Studies.Metrics;

/// <summary>A body's tracked point crossed a line.</summary>
/// <param name="Time">Seconds into the run, between ticks.</param>
/// <param name="IsToTheLeft">As one looks along the line.</param>
internal sealed record Passage(FloorLine Line, int Body, double Time, bool IsToTheLeft);

/// <summary>Finds every crossing of a scenario's lines.</summary>
internal sealed class LinePassages(Scenario initial)
{
    private readonly (int Tick, Vec2 Position)?[] _lastSeen = new (int, Vec2)?[initial.Lines.IsEmpty ? 0 : initial.FirstLink];

    public List<Passage> All { get; } = [];

    /// <summary>A body's first passage of the first line, and its place from 1 among these bodies and itself.</summary>
    public (double Time, int Order)? FirstOf(int body, Func<int, bool> counts)
    {
        var passages = All.FindAll(passage => passage.Line == initial.Lines[0]);
        return passages.Find(passage => passage.Body == body) is { Time: var time }
            ? (time, 1 + passages.Where(other => other.Time < time && counts(other.Body)).DistinctBy(other => other.Body).Count())
            : null;
    }

    public void Note(Frame frame)
    {
        for (var id = 0; id < _lastSeen.Length; id++)
        {
            if (!frame.Shows(initial, id))
                continue;

            var now = frame.States[id].Position;
            var (tick, before) = _lastSeen[id] ?? (frame.Tick, now);
            foreach (var line in initial.Lines)
            {
                if (line.CrossingOf(before, now) is { } share)
                {
                    var time = initial.Rate.Dt * (tick + share * (frame.Tick - tick));
                    All.Add(new Passage(line, id, time, (line.To - line.From).Cross(now - before) > 0));
                }
            }

            _lastSeen[id] = (frame.Tick, now);
        }
    }
}
