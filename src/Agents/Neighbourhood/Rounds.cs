using System.Runtime.InteropServices;
using SwarmActors.Agents.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>
/// Keeps track of who was asked and who answered. A tick that a body misses never happened for it: a late answer is
/// thrown away, and the next question hands a car the last progress that was accepted. That one rule covers a slow car
/// and a crashed one, and leaves the journal only the misses to note.
/// </summary>
internal sealed class Rounds(Scenario scenario, Airwaves airwaves)
{
    private const int Nothing = -1;

    private readonly CarProgress[] _accepted = [.. scenario.Cars.Select((_, id) => new Itinerary(scenario, id).Begin())];
    private readonly int[] _askedAt = [.. Enumerable.Repeat(Nothing, scenario.Movers)];
    private readonly bool[] _answered = new bool[scenario.Movers];
    private readonly bool[] _excused = new bool[scenario.Movers];
    private readonly List<ProgressChange> _progress = [];
    private readonly List<Disruption> _disruptions = [];
    private Vec2[] _wanted = [];
    private int _awaited;

    /// <summary>The tick of the open round, if one is open.</summary>
    public int? OpenTick { get; private set; }

    public bool IsComplete => OpenTick is not null && _awaited == 0;

    public void Open(OpenRound round, Action<int, Perceive> ask)
    {
        OpenTick = round.Tick;
        _wanted = new Vec2[_accepted.Length];
        _awaited = 0;
        _disruptions.AddRange(round.Imposed.Where(disruption => disruption.Kind != DisruptionKind.Missed));
        Array.Clear(_excused);
        foreach (var disruption in round.Imposed.Where(disruption => disruption.Kind == DisruptionKind.Missed))
            _excused[disruption.Body] = true;

        airwaves.Deliver(round);
        for (var id = 0; id < _askedAt.Length; id++)
        {
            var resume = id < _accepted.Length && !_answered[id] ? _accepted[id] : null;
            _answered[id] = false;

            // A body that still owes an answer is not asked again, so no mailbox ever holds more than one tick.
            if (_askedAt[id] != Nothing || _excused[id])
                continue;

            _askedAt[id] = round.Tick;
            _awaited++;
            ask(id, new Perceive(round.Tick, round.States[id], airwaves.EarshotOf(id), resume));
        }
    }

    public void Take(Answered answer)
    {
        var id = answer.Announcement.Body;
        if (!IsInTime(id, answer.Tick))
            return;

        _answered[id] = true;
        airwaves.Send(answer.Announcement);
        if (answer.Progress is not { } progress)
            return;

        _wanted[id] = answer.Command;
        if (!ReferenceEquals(progress, _accepted[id]) || answer.Tick == 0)
            _progress.Add(new ProgressChange(id, _accepted[id] = progress));
    }

    public void Take(Forfeited forfeit) => IsInTime(forfeit.Body, forfeit.Tick);

    public void Take(Crashed crash) => _disruptions.Add(new Disruption(crash.Body, DisruptionKind.Restarted, crash.Cause));

    public RoundClosed Close()
    {
        for (var id = 0; id < _answered.Length; id++)
        {
            if (!_answered[id])
                _disruptions.Add(new Disruption(id, DisruptionKind.Missed));
        }

        // Answers arrive in any order; the record must not show which.
        var closed = new RoundClosed(
            OpenTick ?? throw new InvalidOperationException("No round is open."),
            ImmutableCollectionsMarshal.AsImmutableArray(_wanted),
            _progress.Count == 0 ? [] : [.. _progress.OrderBy(change => change.Car)],
            _disruptions.Count == 0 ? [] : [.. _disruptions.OrderBy(disruption => (disruption.Body, disruption.Kind))]);
        OpenTick = null;
        _progress.Clear();
        _disruptions.Clear();
        return closed;
    }

    /// <summary>Notes that a body is free to be asked again, and tells whether its reply belongs to the open round.</summary>
    private bool IsInTime(int id, int tick)
    {
        if (_askedAt[id] != tick)
            return false;

        _askedAt[id] = Nothing;
        if (tick != OpenTick)
            return false;

        _awaited--;
        return true;
    }
}
