using Akka.Actor;
using SwarmActors.Core.Runs;

namespace SwarmActors.Recording.Journal;

/// <summary>Asks the recorder to store a batch of frames.</summary>
public sealed record RecordTicks(ImmutableArray<Frame> Frames, Tally Tally, Timing Timing) : INoSerializationVerificationNeeded;

/// <summary>Asks the recorder to store the end of the run.</summary>
public sealed record RecordEnd(RunSummary Summary) : INoSerializationVerificationNeeded;

/// <summary>The file holds the run's start and this many frames.</summary>
public sealed record TicksCommitted(int Frames) : INoSerializationVerificationNeeded;

/// <summary>The file holds the end of the run.</summary>
public sealed record EndCommitted : INoSerializationVerificationNeeded;

/// <summary>The recorder could not write to the journal.</summary>
public sealed record JournalFailed(string Reason) : INoSerializationVerificationNeeded;

/// <summary>The number of events and frames in a journal.</summary>
public readonly record struct JournalExtent(long Events, int Frames);

/// <summary>An injected fault: the recorder throws.</summary>
public sealed record CrashRecorder(string Cause) : INoSerializationVerificationNeeded;

public sealed class InjectedRecorderException(string cause) : Exception(cause);
