using SwarmActors.Agents.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>
/// In a run with faults, it loses, delays and repeats the messages between the tick barrier and the bodies, and crashes their actors.
/// The round waits until each body has really replied, so the outcome does not depend on timing.
/// </summary>
/// <param name="send">Sends a body a message.</param>
internal sealed class MessageFaultInjector(Scenario scenario, TickBarrier tickBarrier, Action<int, object> send)
{
    // Each has at most one entry for a body, since a body whose answer is outstanding is not asked again.
    private readonly Dictionary<int, int> _awaited = [];
    private readonly SortedDictionary<int, IReply?> _stalled = [];
    private readonly Dictionary<int, (int Tick, ImmutableArray<Strike> Strikes)> _asked = [];
    private readonly List<(int Due, IReply Reply)> _delayed = [];

    public bool IsComplete => tickBarrier.OpenTick is not null && _awaited.Count == 0;

    /// <summary>The bodies that are really waited for, and not those whose answers are only held back.</summary>
    public ImmutableArray<int> Silent() => [.. _awaited.Keys.Order()];

    public void Open(OpenRound round)
    {
        var tick = round.Tick;
        var strikes = round.Strikes;
        _awaited.Clear();
        _delayed.FindAll(late => late.Due <= tick).ForEach(late => tickBarrier.Take(late.Reply));
        _delayed.RemoveAll(late => late.Due <= tick);
        tickBarrier.Open(round, (body, request) => Ask(body, request, strikes));

        // A stalled actor's answer comes when it wakes, which is too late.
        foreach (var (body, reply) in _stalled.Where(stall => !strikes.Has(stall.Key, FaultKind.ActorStall)).ToList())
        {
            _stalled.Remove(body);
            if (reply is not null)
                Take(reply);
        }

        // A fixed obstacle is never asked anything.
        foreach (
            var strike in strikes.Where(strike =>
                strike.Kind == FaultKind.ActorCrash && strike.Body >= scenario.Movers && !tickBarrier.IsBackingOff(strike.Body)
            )
        )
        {
            Send(strike.Body, new InjectCrash(tick), tick);
        }
    }

    public void Take(IReply reply)
    {
        if (_awaited.TryGetValue(reply.Body, out var tick) && tick == reply.Tick)
            _awaited.Remove(reply.Body);

        var strikes = _asked.TryGetValue(reply.Body, out var asked) && asked.Tick == reply.Tick ? asked.Strikes : [];
        if (_stalled.ContainsKey(reply.Body))
        {
            _stalled[reply.Body] = reply;
        }
        else if (strikes.Has(reply.Body, FaultKind.MessageLoss))
        {
            tickBarrier.Take(new NoAnswer(reply.Tick, reply.Body));
        }
        else if (strikes.On(reply.Body, FaultKind.MessageDelay) is { Amount: > 0 and var seconds })
        {
            _delayed.Add((reply.Tick + scenario.Rate.TicksToCover(seconds), reply));
        }
        else
        {
            tickBarrier.Take(reply);
            if (!strikes.Has(reply.Body, FaultKind.MessageDuplicate))
                return;

            // One copy comes at once, and another in the next tick, where it could be taken for that tick's.
            tickBarrier.Take(reply);
            _delayed.Add((reply.Tick + 1, reply));
        }
    }

    private void Ask(int body, TickRequest request, ImmutableArray<Strike> strikes)
    {
        _asked[body] = (request.Tick, strikes);
        if (strikes.On(body, FaultKind.BehaviourGarbage) is { } garbage)
            request = request with { Garbage = Garbage.Command(garbage.Dice(scenario.Seed, request.Tick)) };

        if (strikes.Has(body, FaultKind.ActorCrash))
        {
            Send(body, new InjectCrash(request.Tick), request.Tick);
        }
        else if (strikes.Has(body, FaultKind.ActorStall))
        {
            _stalled[body] = null;
            Send(body, request, request.Tick);
        }
        else
        {
            Send(body, request, request.Tick);
            if (strikes.Has(body, FaultKind.MessageDuplicate))
                send(body, request);
        }
    }

    private void Send(int body, object message, int tick)
    {
        _awaited[body] = tick;
        send(body, message);
    }
}
