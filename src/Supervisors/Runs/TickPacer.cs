using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Supervisors.Runs;

internal enum TickState
{
    /// <summary>The last tick has finished, and the clock has not beaten since.</summary>
    AwaitingBeat,

    /// <summary>The next tick may begin as soon as the journal and the actors are ready.</summary>
    Due,
    Running,

    /// <summary>The clock has beaten during this tick, so its round is being closed, and the next is due after it.</summary>
    Overdue,
}

/// <summary>
/// Says when a tick may begin. In lockstep that is as soon as the last has finished, and in real time on a beat of the clock.
/// </summary>
internal sealed class TickPacer(TickRate rate, bool isRealTime)
{
    private bool _isAheadOfTracker;

    public TickState State { get; private set; } = TickState.Due;

    public bool IsInTick => State is TickState.Running or TickState.Overdue;

    /// <summary>
    /// Returns false if the beat is skipped. Beats come from the PC's clock, so if the tracker's is slower, one must be skipped
    /// now and then.
    /// </summary>
    public bool TryBeat()
    {
        var isSkipped = _isAheadOfTracker && !IsInTick;
        _isAheadOfTracker = false;
        if (!isSkipped)
            State = IsInTick ? TickState.Overdue : TickState.Due;
        return !isSkipped;
    }

    public void Begin() => State = TickState.Running;

    /// <summary>A lost tick uses up no beat, so the run catches up with the tracker's clock.</summary>
    public void Finish(TickNotes notes)
    {
        State = !isRealTime || State == TickState.Overdue || notes.IsLost ? TickState.Due : TickState.AwaitingBeat;
        _isAheadOfTracker = notes.Readings?.Lateness < -rate.Dt;
    }

    /// <summary>The actors were replaced. A tick that they had not finished is begun again.</summary>
    public void Abandon() => State = IsInTick ? TickState.Due : State;
}
