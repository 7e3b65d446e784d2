using MessagePack;
using SwarmActors.Clustering.Leases;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Wire;

// JoinRequest, JoinRefused, StatusRequest and NodeStatus pass between versions, so their keys and manifests never change.

/// <summary>A worker's request to join. The worker keeps repeating it while it is a member.</summary>
/// <param name="Uid">Identifies the incarnation of the worker's actor system.</param>
/// <param name="Losses">How often it has missed a chunk.</param>
/// <param name="Sent">How many chunks it has sent, so that the loss of the last one shows.</param>
[MessagePackObject]
public sealed record JoinRequest(
    [property: Key(0)] string Name,
    [property: Key(1)] BuildInfo Build,
    [property: Key(2)] NodeRoles Roles,
    [property: Key(3)] int Uid,
    [property: Key(4)] int Losses,
    [property: Key(5)] long Sent,
    [property: Key(6)] bool IsLeaving
) : IWireMessage;

[MessagePackObject]
public sealed record JoinRefused([property: Key(0)] string Reason) : IWireMessage;

/// <param name="Uid">Identifies the incarnation of the gateway's actor system.</param>
/// <param name="Trial">The name of the trial in progress, if there is one.</param>
[MessagePackObject]
public sealed record JoinAccepted(
    [property: Key(0)] int Uid,
    [property: Key(1)] long Sent,
    [property: Key(2)] string? Trial,
    [property: Key(3)] bool IsRecorded
) : IWireMessage;

/// <summary>The worker's membership has ended, and it must restart its remote actor system.</summary>
[MessagePackObject]
public sealed record MembershipEnded : IWireMessage;

/// <summary>A piece of a message, small enough for one frame.</summary>
/// <param name="Number">The sequence number, counted for each pair of nodes and direction.</param>
/// <param name="Manifest">The message's manifest on its first chunk; null on the others.</param>
[MessagePackObject]
public sealed record MessageChunk(
    [property: Key(0)] long Number,
    [property: Key(1)] string? Manifest,
    [property: Key(2)] bool IsLast,
    [property: Key(3)] ReadOnlyMemory<byte> Bytes
) : IWireMessage;

[MessagePackObject]
public sealed record StatusRequest : IWireMessage;

/// <param name="Cars">How many car actors the node hosts.</param>
[MessagePackObject]
public sealed record NodeStatus(
    [property: Key(0)] string Name,
    [property: Key(1)] BuildInfo Build,
    [property: Key(2)] string Activity,
    [property: Key(3)] int Cars,
    [property: Key(4)] NodeRoles Roles
) : IWireMessage;

/// <summary>A recorder node's request for the next rows of the run file.</summary>
/// <param name="After">How many events the copy holds.</param>
[MessagePackObject]
public sealed record JournalRowsRequest([property: Key(0)] string Trial, [property: Key(1)] long After) : IWireMessage;

[MessagePackObject]
public sealed record JournalRowsReply([property: Key(0)] string Trial, [property: Key(1)] ImmutableArray<JournalRow> Rows)
    : IWireMessage;

/// <summary>A message from a page that is open on a dashboard node.</summary>
public interface IPageMessage : IWireMessage
{
    int Page { get; }
}

[MessagePackObject]
public sealed record PageMessage([property: Key(0)] int Page, [property: Key(1)] string Text) : IPageMessage;

[MessagePackObject]
public sealed record PageClosed([property: Key(0)] int Page) : IPageMessage;

[MessagePackObject]
public sealed record PageUpdateRequest([property: Key(0)] int Page) : IPageMessage;

[MessagePackObject]
public sealed record PageUpdate([property: Key(0)] int Page, [property: Key(1)] IReadOnlyList<byte[]> Packets) : IWireMessage;
