using Akka.Actor;
using SwarmActors.Core.Runs;

namespace SwarmActors.Recording.Journal;

public sealed record RecordTicks(ImmutableArray<Frame> Frames, Tally Tally, Timing Timing) : INoSerializationVerificationNeeded;

public sealed record RecordEnd(RunSummary Summary) : INoSerializationVerificationNeeded;

/// <summary>The file holds the run's start and this many frames.</summary>
public sealed record Committed(int Frames) : INoSerializationVerificationNeeded;

public sealed record EndCommitted : INoSerializationVerificationNeeded;

public sealed record JournalFailed(string Reason) : INoSerializationVerificationNeeded;

/// <summary>How much a journal holds.</summary>
public readonly record struct JournalExtent(long Events, int Frames);

/// <summary>An injected fault: the recorder throws.</summary>
public sealed record CrashRecorder(string Cause) : INoSerializationVerificationNeeded;

public sealed class InjectedRecorderException(string cause) : Exception(cause);
