using System.Runtime.InteropServices;
using SwarmActors.Agents.Batching;
using SwarmActors.Agents.Bodies;
using SwarmActors.Agents.Planning;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Threads;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>
/// Sends each moving body its request for a tick, and gathers the answers. A late answer is discarded, and the car's next request
/// carries the last progress that was accepted. That one rule covers a slow car and a crashed one. A car that was late just once
/// keeps its driver's state too; otherwise one late answer every few seconds would keep it from ever detecting that it is stuck.
/// </summary>
internal sealed class TickBarrier(Scenario scenario, NeighbourTable neighbourTable, PendingPlans plans, InitialProgress handover)
{
    private const int NoTick = -1;

    private readonly CarProgress[] _accepted =
    [
        .. scenario.Cars.Select((_, id) => handover.Progress[id] ?? new Itinerary(scenario, id).Begin()),
    ];
    private readonly RestartPolicy _restartPolicy = new(scenario, handover.Parked);

    // By the id of each actor that is asked. The arm answers for all its links under the id of the first.
    private readonly BodyStatus[] _bodies =
    [
        .. Enumerable.Repeat(new BodyStatus { AskedAt = NoTick }, Math.Min(scenario.Movers, scenario.FirstLink + 1)),
    ];
    private readonly BodiesInUse _inUse = new(scenario.Cars.Length, Math.Min(scenario.Movers, scenario.FirstLink + 1));
    private readonly List<ProgressChange> _progress = [];
    private readonly Lock _progressLock = new();
    private readonly List<Disruption> _disruptions = [];
    private readonly List<Insight> _insights = [];

    // In a replay, the first request that each car is to miss. The journal says later whether the car had computed it.
    private readonly Dictionary<int, TickRequest> _withheld = [];
    private readonly ReplySlots _replySlots = new(scenario.Cars.Length);
    private readonly int[] _dueAt = [.. Enumerable.Repeat(NoTick, scenario.Cars.Length)];
    private Vec2[] _wanted = [];
    private ImmutableArray<double> _joints = [];
    private ChairCommand? _assisted;
    private int _awaited;

    // How many bodies may still be reading a request.
    private int _outstanding;

    /// <summary>The tick of the open round, if one is open.</summary>
    public int? OpenTick { get; private set; }

    public bool IsComplete => OpenTick is not null && _awaited == 0;

    public bool IsBackingOff(int body) => _restartPolicy.IsBackingOff(body, OpenTick ?? 0);

    /// <param name="send">Sends one body a request of its own.</param>
    /// <param name="batchTo">Null unless cars may share one <see cref="BatchRequest"/>.</param>
    public void Open(OpenRound round, Action<int, TickRequest> send, BatchRecipients? batchTo = null)
    {
        OpenTick = round.Tick;
        _wanted = new Vec2[_accepted.Length];
        _joints = [];
        _assisted = null;
        _awaited = 0;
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
        foreach (var (body, kind, _) in round.Imposed.Where(disruption => disruption.Body < _bodies.Length))
            Impose(body, kind);

        _inUse.Update(round.Poses.Absent);
        foreach (var car in round.Poses.Absent.TakeWhile(id => id < _accepted.Length).Concat(_restartPolicy.Parked))
            _bodies[car].Participation = Participation.Absent;

        if (_outstanding > 0)
            Collect();

        neighbourTable.Deliver(
            round,
            _restartPolicy.Parked,
            mayOverwrite: batchTo is not null && _outstanding == 0 && _withheld.Count == 0
        );

        // The batch request has no place for lost ticks, so after them each car gets a request of its own.
        var batch =
            batchTo is null || round.LostTicks > 0
                ? null
                : new BatchRequest(round, neighbourTable.Ether, _replySlots, batchTo, _dueAt).Dispatch;
        foreach (var id in _inUse.Ids)
            Request(id, round, send, batch);

        if (batch is { IsEmpty: false })
        {
            _awaited++;
            batch.Start();
        }
    }

    public void Take(AllAnswered all) => _awaited -= all.Tick == OpenTick ? 1 : 0;

    public void Take(IReply reply)
    {
        if (reply is NoAnswer && reply.Body < _bodies.Length && _bodies[reply.Body].AskedAt == reply.Tick)
            _bodies[reply.Body].Memory = DriverMemory.Discarded;

        if (!IsInTime(reply.Body, reply.Tick) || reply is NoAnswer)
            return;
        _bodies[reply.Body].HasAnswered = true;
        if (reply is BodyAnswered answer)
        {
            Accept(answer);
        }
        else if (reply is ArmAnswered arm)
        {
            _joints = arm.Turns;
            foreach (var link in arm.Links)
                neighbourTable.Send(link);
        }
    }

    public void Take(BodyCrashed crash) => _disruptions.Add(new Disruption(crash.Body, DisruptionKind.Restarted, crash.Cause));

    /// <summary>The bodies that were asked in the open round, and have not answered.</summary>
    public ImmutableArray<int> Silent()
    {
        Collect();
        return [.. Enumerable.Range(0, _bodies.Length).Where(id => _bodies[id].AskedAt == OpenTick)];
    }

    public RoundClosed Close()
    {
        Collect();
        foreach (var id in _inUse.Ids)
        {
            if (!_bodies[id].HasAnswered && _bodies[id].Participation != Participation.Absent)
                _disruptions.Add(new Disruption(id, DisruptionKind.Missed));
            else if (_bodies[id] is { HasAnswered: true, Memory: DriverMemory.Recovering })
                _disruptions.Add(new Disruption(id, DisruptionKind.Recovered));
            _bodies[id].Participation = Participation.Asked;
            if (_bodies[id].Memory == DriverMemory.Recovering)
                _bodies[id].Memory = DriverMemory.Discarded;
        }

        var tick = OpenTick ?? throw new InvalidOperationException("No round is open.");
        for (var i = 0; i < _disruptions.Count; i++)
        {
            if (
                _disruptions[i].Kind == DisruptionKind.Restarted
                && _restartPolicy.NoteCrash(_disruptions[i].Body, tick) is { } parked
            )
            {
                _disruptions.Add(parked);
            }
        }

        // Answers arrive in any order; the record must not show which.
        _progress.Sort((one, other) => one.Car.CompareTo(other.Car));
        ImmutableArray<ProgressChange> progress = [.. _progress];
        foreach (var change in progress)
            plans.Update(change.Car, change.Progress.Request, neighbourTable.Ether.EarshotOf(change.Car));

        var closed = new RoundClosed(
            tick,
            ImmutableCollectionsMarshal.AsImmutableArray(_wanted),
            _joints,
            progress,
            _disruptions.Count == 0 ? [] : [.. _disruptions.OrderBy(disruption => (disruption.Body, disruption.Kind))]
        )
        {
            Insights = [.. _insights],
            Assisted = _assisted,
        };
        OpenTick = null;
        _insights.Clear();
        _progress.Clear();
        _disruptions.Clear();
        return closed;
    }

    private void Impose(int body, DisruptionKind kind)
    {
        ref var status = ref _bodies[body];
        switch (kind)
        {
            case DisruptionKind.Missed:
                status.Participation = Participation.ImposedMiss;
                break;
            case DisruptionKind.Moved:
                status.HasAnswered = false;
                status.Memory = DriverMemory.Discarded;
                break;
            case DisruptionKind.Recovered:
                status.Memory = _withheld.ContainsKey(body) ? DriverMemory.KeptIfLate : DriverMemory.Discarded;
                break;
        }
    }

    private void Request(int id, OpenRound round, Action<int, TickRequest> send, BatchDispatch? batch)
    {
        ref var status = ref _bodies[id];
        var resumes = !status.HasAnswered;
        status.HasAnswered = false;

        // A body whose answer is outstanding is not asked again, so no mailbox ever holds more than one tick.
        if (status.AskedAt != NoTick)
            return;

        var isCar = id < _accepted.Length;
        if (status.Participation != Participation.Asked || _restartPolicy.IsBackingOff(id, round.Tick))
        {
            status.Memory = DriverMemory.Discarded;
            if (status.Participation == Participation.ImposedMiss && isCar && !resumes)
                _withheld[id] = RequestFor(id, round);

            return;
        }

        status.AskedAt = round.Tick;
        var isRecovering = resumes && status.Memory == DriverMemory.KeptIfLate;
        status.Memory =
            isRecovering ? DriverMemory.Recovering
            : isCar && !resumes ? DriverMemory.KeptIfLate
            : DriverMemory.Discarded;
        _outstanding++;
        if (batch is not null && isCar && !resumes && plans.DeliveredTo(id) is null && !IsWatched(id, round))
        {
            batch.Add(id);
            return;
        }

        _awaited++;
        _withheld.Remove(id, out var missed);
        var request = RequestFor(id, round);
        send(
            id,
            resumes
                ? request with
                {
                    Resume = isCar ? _accepted[id] : null,
                    Remembers = isRecovering,
                    FollowsMiss = true,
                    Missed = isRecovering ? missed : null,
                }
                : request
        );
    }

    private static bool IsWatched(int id, OpenRound round) => !round.Watched.IsEmpty && round.Watched.Contains(id);

    private TickRequest RequestFor(int id, OpenRound round) =>
        new(round.Tick, round.Poses.States[id], neighbourTable.Ether.EarshotOf(id))
        {
            Plan = plans.DeliveredTo(id),
            Links = id == scenario.FirstLink ? round.Poses.States[id..] : null,
            ToAssist = id == scenario.Cars.Length && round.ToAssist is { } joystick ? (joystick, round.Poses) : null,
            Revised = round.Revised,
            LostTicks = round.LostTicks,
            Explains = IsWatched(id, round),
        };

    /// <summary>Empties the reply slots. A late answer only frees its car to be asked again.</summary>
    private void Collect() =>
        ParallelBlocks.For(_accepted.Length, (from, to) => Interlocked.Add(ref _outstanding, -Collect(from, to)));

    private int Collect(int from, int to)
    {
        var open = OpenTick ?? NoTick;
        var found = 0;
        for (var id = from; id < to; id++)
        {
            ref var status = ref _bodies[id];
            if (status.AskedAt == NoTick || !_replySlots.Holds(id, status.AskedAt))
                continue;

            ref readonly var answer = ref _replySlots[id];
            status.HasAnswered = status.AskedAt == open && answer.Progress is not null;
            status.AskedAt = NoTick;
            if (answer.Progress is null)
                status.Memory = DriverMemory.Discarded;
            found++;
            if (!status.HasAnswered)
                continue;

            neighbourTable.Send(id, open + 1, answer.Position, answer.Velocity, answer.Team);
            Accept(id, answer.Command, answer.Progress!);
        }

        return found;
    }

    private void Accept(BodyAnswered answer)
    {
        neighbourTable.Send(answer.Announcement);
        _assisted ??= answer.Assisted;
        if (answer.Insight is { } insight)
            _insights.Add(insight);
        if (answer.Progress is { } progress)
            Accept(answer.Body, answer.Command, progress);
    }

    private void Accept(int car, Vec2 command, CarProgress progress)
    {
        _wanted[car] = command;

        // By value, since progress that has been to another node and back is another object.
        if (progress == _accepted[car] && _bodies[car].HasReported)
            return;

        _bodies[car].HasReported = true;
        _accepted[car] = progress;
        lock (_progressLock)
            _progress.Add(new ProgressChange(car, progress));
    }

    /// <summary>Notes that a body is free to be asked again, and tells whether its reply belongs to the open round.</summary>
    private bool IsInTime(int id, int tick)
    {
        if (id >= _bodies.Length || _bodies[id].AskedAt != tick)
            return false;

        _bodies[id].AskedAt = NoTick;
        _outstanding--;
        if (tick != OpenTick)
            return false;

        _awaited--;
        return true;
    }
}
