using MessagePack;
using SwarmActors.Agents;
using SwarmActors.Core.Runs;

namespace SwarmActors.Recording.Journal;

[MessagePackObject]
public sealed record RecordTicks(
    [property: Key(0)] ImmutableArray<Frame> Frames,
    [property: Key(1)] Tally Tally,
    [property: Key(2)] Timing Timing
) : IWireMessage;

[MessagePackObject]
public sealed record RecordEnd([property: Key(0)] RunSummary Summary) : IWireMessage;

/// <summary>The file holds the run's start and this many frames.</summary>
[MessagePackObject]
public sealed record Committed([property: Key(0)] int Frames) : IWireMessage;

[MessagePackObject]
public sealed record EndCommitted : IWireMessage;

[MessagePackObject]
public sealed record JournalFailed([property: Key(0)] string Reason) : IWireMessage;
