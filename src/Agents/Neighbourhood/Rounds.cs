using System.Runtime.InteropServices;
using SwarmActors.Agents.Bodies;
using SwarmActors.Agents.Planning;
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
internal sealed class Rounds(Scenario scenario, Airwaves airwaves, Plans plans, Handover handover)
{
    private const int Nothing = -1;

    private readonly CarProgress[] _accepted =
    [
        .. scenario.Cars.Select((_, id) => handover.Progress[id] ?? new Itinerary(scenario, id).Begin()),
    ];
    private readonly Sickbay _sickbay = new(scenario, handover.Parked);

    // By the id of each actor that is asked. The arm answers for all its links under the id of the first.
    private readonly Seat[] _seats =
    [
        .. Enumerable.Repeat(new Seat { AskedAt = Nothing }, Math.Min(scenario.Movers, scenario.FirstLink + 1)),
    ];
    private readonly List<ProgressChange> _progress = [];
    private readonly List<Disruption> _disruptions = [];
    private readonly List<Insight> _insights = [];
    private Vec2[] _wanted = [];
    private ImmutableArray<double> _joints = [];
    private int _awaited;

    /// <summary>The tick of the open round, if one is open.</summary>
    public int? OpenTick { get; private set; }

    public bool IsComplete => OpenTick is not null && _awaited == 0;

    public bool IsResting(int body) => _sickbay.IsResting(body, OpenTick ?? 0);

    public void Open(OpenRound round, Action<int, Perceive> ask)
    {
        (OpenTick, _wanted, _joints, _awaited) = (round.Tick, new Vec2[_accepted.Length], [], 0);
        _disruptions.AddRange(
            round.Imposed.Where(disruption =>
                disruption.Kind
                    is DisruptionKind.Unheard
                        or DisruptionKind.Restarted
                        or DisruptionKind.Moved
                        or DisruptionKind.Orphaned
            )
        );
        _disruptions.AddRange(plans.Open(round));
        foreach (var (body, kind, _) in round.Imposed.Where(disruption => disruption.Body < _seats.Length))
        {
            _seats[body].IsExcused |= kind == DisruptionKind.Missed;
            _seats[body].HasAnswered &= kind != DisruptionKind.Moved;
        }

        foreach (var car in round.Poses.Absent.AddRange(_sickbay.Parked))
            _seats[car].IsAbsent = true;

        airwaves.Deliver(round, _sickbay.Parked);
        for (var id = 0; id < _seats.Length; id++)
        {
            ref var seat = ref _seats[id];
            var resumes = !seat.HasAnswered;
            seat.HasAnswered = false;

            // A body that still owes an answer is not asked again, so no mailbox ever holds more than one tick.
            if (seat.AskedAt != Nothing || seat.IsExcused || seat.IsAbsent || IsResting(id))
                continue;

            seat.AskedAt = round.Tick;
            _awaited++;
            var isCar = id < _accepted.Length;
            ask(
                id,
                new Perceive(round.Tick, round.Poses.States[id], airwaves.EarshotOf(id))
                {
                    Resume = isCar && resumes ? _accepted[id] : null,
                    Plan = isCar ? plans.HandedTo(id) : null,
                    Links = id == scenario.FirstLink ? round.Poses.States[id..] : null,
                    Revised = round.Revised,
                    Explains = !round.Watched.IsEmpty && round.Watched.Contains(id),
                }
            );
        }
    }

    public void Take(IReply reply)
    {
        if (!IsInTime(reply.Body, reply.Tick) || reply is Forfeited)
            return;
        _seats[reply.Body].HasAnswered = true;
        if (reply is Answered answer)
        {
            Accept(answer);
        }
        else if (reply is ArmAnswered arm)
        {
            _joints = arm.Turns;
            foreach (var link in arm.Links)
                airwaves.Send(link);
        }
    }

    public void Take(Crashed crash) => _disruptions.Add(new Disruption(crash.Body, DisruptionKind.Restarted, crash.Cause));

    public RoundClosed Close()
    {
        for (var id = 0; id < _seats.Length; id++)
        {
            if (!_seats[id].HasAnswered && !_seats[id].IsAbsent)
                _disruptions.Add(new Disruption(id, DisruptionKind.Missed));
            _seats[id].IsExcused = _seats[id].IsAbsent = false;
        }

        var tick = OpenTick ?? throw new InvalidOperationException("No round is open.");
        for (var i = 0; i < _disruptions.Count; i++)
        {
            if (_disruptions[i].Kind == DisruptionKind.Restarted && _sickbay.Admit(_disruptions[i].Body, tick) is { } parked)
                _disruptions.Add(parked);
        }

        // Answers arrive in any order; the record must not show which.
        var closed = new RoundClosed(
            tick,
            ImmutableCollectionsMarshal.AsImmutableArray(_wanted),
            _joints,
            _progress.Count == 0 ? [] : [.. _progress.OrderBy(change => change.Car)],
            _disruptions.Count == 0 ? [] : [.. _disruptions.OrderBy(disruption => (disruption.Body, disruption.Kind))]
        )
        {
            Insights = [.. _insights],
        };
        OpenTick = null;
        _insights.Clear();
        _progress.Clear();
        _disruptions.Clear();
        return closed;
    }

    private void Accept(Answered answer)
    {
        var id = answer.Body;
        airwaves.Send(answer.Announcement);
        if (answer.Progress is not { } progress)
            return;

        _wanted[id] = answer.Command;
        if (answer.Insight is { } insight)
            _insights.Add(insight);

        // By value, since progress that has been to another node and back is another object.
        if (progress == _accepted[id] && _seats[id].HasReported)
            return;

        _seats[id].HasReported = true;
        _progress.Add(new ProgressChange(id, _accepted[id] = progress));
        plans.Follow(id, progress.Request, airwaves.EarshotOf(id));
    }

    /// <summary>Notes that a body is free to be asked again, and tells whether its reply belongs to the open round.</summary>
    private bool IsInTime(int id, int tick)
    {
        if (id >= _seats.Length || _seats[id].AskedAt != tick)
            return false;

        _seats[id].AskedAt = Nothing;
        if (tick != OpenTick)
            return false;

        _awaited--;
        return true;
    }

    private record struct Seat(int AskedAt, bool HasAnswered, bool HasReported, bool IsExcused, bool IsAbsent);
}
