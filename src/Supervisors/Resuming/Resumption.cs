using SwarmActors.Recording.Playback;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Supervisors.Verification;

namespace SwarmActors.Supervisors.Resuming;

/// <summary>
/// Prepares a run that was cut short to be resumed. Its state is rebuilt by verifying the file. So it is exactly the state that a
/// later verification of the whole file reaches, and a file that does not verify is never appended to.
/// </summary>
public sealed class Resumption
{
    private readonly ResumedRunHardware _hardware = new();
    private readonly RunState _state;
    private readonly ResumedRun _resumedRun;

    private Resumption(RecordedRun run, DateTimeOffset now)
    {
        _state = new RunState(run.Scenario, _hardware);
        _resumedRun = new ResumedRun(run.Extent, run.Summary.Timing, $"{now:yyyy-MM-dd HH:mm:ss zzz}");
    }

    /// <summary>If this is not null, the run cannot be resumed.</summary>
    public Divergence? Divergence { get; private set; }

    /// <param name="options">The behaviours to use, and the callback that gets the stored frames.</param>
    public static async Task<Resumption> PrepareAsync(
        Engine engine,
        RecordedRun run,
        RunOptions options,
        DateTimeOffset now,
        CancellationToken cancel = default
    )
    {
        var resumption = new Resumption(run, now);
        using var inputs = new StoredInputs(run);
        resumption._hardware.Devices = inputs;
        resumption.Divergence =
            run.Extent.Frames > 0
                ? await RunVerifier.VerifyAsync(
                    engine,
                    run,
                    options with
                    {
                        State = resumption._state,
                        PauseAt = run.Extent.Frames,
                    },
                    cancel
                )
            : run.Extent.Events > 1 ? new Divergence(0, Body: null, "no tick can be read")
            : null;
        return resumption;
    }

    /// <summary>Returns the options for a run that starts where the file ends. They can be used once.</summary>
    public RunOptions Resume(RunOptions options)
    {
        if (Divergence is not null)
            throw new InvalidOperationException("A run that does not verify cannot be resumed.");

        _hardware.SwitchTo(options.Hardware);
        return options with { State = _state, Resumed = _resumedRun };
    }
}
