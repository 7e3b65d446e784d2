namespace SwarmActors.Gateways;

public enum ArmState
{
    Disarmed,
    Armed,
}

/// <summary>
/// The emergency stop's state machine: the one place that latches and releases it. A lab has one, which starts disarmed, and a
/// simulation's dashboard has one, which starts armed. Any thread may call it.
/// </summary>
public sealed class EmergencyStopLatch(ArmState initial)
{
    private readonly Lock _lock = new();
    private volatile ArmState _state = initial;
    private volatile int _presses;

    public bool IsArmed => _state == ArmState.Armed;

    /// <summary>How often the stop has been pressed, also while it was latched already.</summary>
    public int Presses => _presses;

    public void Press()
    {
        lock (_lock)
        {
            _state = ArmState.Disarmed;
            _presses++;
        }
    }

    /// <param name="knownPresses">
    /// The <see cref="Presses"/> that the person knew of. If the stop has been pressed since, it stays latched.
    /// </param>
    public bool TryRelease(int knownPresses)
    {
        lock (_lock)
        {
            if (knownPresses != _presses)
                return false;
            _state = ArmState.Armed;
            return true;
        }
    }
}
