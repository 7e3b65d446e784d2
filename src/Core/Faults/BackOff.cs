namespace SwarmActors.Core.Faults;

/// <summary>
/// Exponential back-off for restarting an actor: the delay doubles with each consecutive crash. Times are seconds.
/// </summary>
/// <param name="first">The delay after the first crash.</param>
/// <param name="mostCrashes">The most consecutive crashes after which it is still restarted.</param>
public sealed class BackOff(double first, int mostCrashes)
{
    private const double MinDelay = 0.05;
    private const double MaxDelay = 1.6;

    // The crash count is reset once the actor has run for this long.
    private const double ResetAfter = 5;

    private double _restartAt = double.NegativeInfinity;
    private int _crashes;

    /// <summary>The current delay.</summary>
    public double Rest { get; private set; }

    /// <summary>Whether it has crashed too often to be restarted again.</summary>
    public bool IsSpent => _crashes > mostCrashes;

    public bool IsResting(double now) => now < _restartAt - 1e-9;

    public void Crash(double now)
    {
        _crashes = now - _restartAt >= ResetAfter ? 1 : _crashes + 1;
        Rest = _crashes == 1 ? first : Math.Clamp(2 * Rest, MinDelay, Math.Max(first, MaxDelay));
        _restartAt = now + Rest;
    }
}
