using Akka.Actor;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Supervisors.Runs;

/// <summary>The sender gets a <see cref="RunFinished"/>.</summary>
/// <param name="Stop">Brakes the cars and ends the run.</param>
internal sealed record StartRun(Scenario Scenario, RunOptions Options, CancellationToken Stop)
    : INoSerializationVerificationNeeded;

internal sealed record RunFinished(RunSummary Summary) : INoSerializationVerificationNeeded;

/// <param name="Skipped">How many beats the clock slept through before this one.</param>
internal sealed record Beat(int Skipped) : INoSerializationVerificationNeeded;

internal sealed record WatchdogDue : INoSerializationVerificationNeeded;

internal sealed record RecorderBackOffElapsed : INoSerializationVerificationNeeded;

/// <summary>An actor that the run cannot do without could not even be made, and would do no better next time.</summary>
internal sealed record CouldNotStart(string Reason) : INoSerializationVerificationNeeded;
