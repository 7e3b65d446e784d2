using Akka.Actor;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Supervisors.Runs;

/// <summary>The sender gets a <see cref="RunFinished"/>.</summary>
/// <param name="Stop">Brakes the cars and ends the run.</param>
internal sealed record StartRun(Scenario Scenario, RunOptions Options, CancellationToken Stop)
    : INoSerializationVerificationNeeded;

internal sealed record RunFinished(RunSummary Summary) : INoSerializationVerificationNeeded;

/// <param name="Skipped">How many beats were skipped before this one, because the clock woke late.</param>
internal sealed record ClockBeat(int Skipped) : INoSerializationVerificationNeeded;

/// <summary>An episode's controller has allowed more ticks.</summary>
internal sealed record TicksAllowed : INoSerializationVerificationNeeded;

internal sealed record WatchdogDue : INoSerializationVerificationNeeded;

internal sealed record RecorderBackOffElapsed : INoSerializationVerificationNeeded;

/// <summary>An essential actor failed while it was being created, which a restart would not fix.</summary>
internal sealed record CouldNotStart(string Reason) : INoSerializationVerificationNeeded;
