using System.Runtime.InteropServices;
using Akka.Actor;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Threads;

namespace SwarmActors.Agents.Batching;

/// <summary>
/// The request of an ordinary tick, as one message that every car gets. Each reads its own pose and its own neighbours from
/// it, and replies in its own reply slot, so a tick makes no object for any car.
/// </summary>
internal sealed class BatchRequest : INoSerializationVerificationNeeded
{
    private readonly ImmutableArray<BodyState> _states;
    private readonly Ether _ether;

    /// <param name="dueAt">For each car, the tick of the request that it is to get.</param>
    public BatchRequest(OpenRound round, Ether ether, ReplySlots replies, BatchRecipients recipients, int[] dueAt)
    {
        Tick = round.Tick;
        Revised = round.Revised;
        _states = round.Poses.States;
        _ether = ether;
        Replies = replies;
        Dispatch = new BatchDispatch(this, recipients.Bodies, dueAt, recipients.Neighbourhood);
    }

    public int Tick { get; }

    /// <summary>The scenario as it stands, once someone has changed it.</summary>
    public Scenario? Revised { get; }

    public ReplySlots Replies { get; }

    public BatchDispatch Dispatch { get; }

    public ref readonly BodyState StateOf(int car) => ref _states.ItemRef(car);

    public Earshot EarshotOf(int car) => _ether.EarshotOf(car);

    /// <summary>The car is about to be asked.</summary>
    public void PrefetchFor(int car)
    {
        Replies.PrefetchFor(car);
        Prefetch.Hint(ImmutableCollectionsMarshal.AsArray(_ether.Near[car]));
    }

    /// <summary>Each car that was asked calls this once.</summary>
    /// <param name="decision">The default if it cannot answer.</param>
    public void Answer(int car, in Decision decision)
    {
        Replies.Put(car, Tick, decision);
        Dispatch.Count(car);
    }
}

/// <summary>Every car that got this tick's <see cref="BatchRequest"/> has answered.</summary>
internal sealed record AllAnswered(int Tick) : INoSerializationVerificationNeeded;

/// <param name="Bodies">By id.</param>
internal sealed record BatchRecipients(IActorRef Neighbourhood, IActorRef[] Bodies);
