namespace SwarmActors.Core.Faults;

/// <summary>How long an actor rests after a crash: twice as long for each crash in a row. Times are seconds.</summary>
/// <param name="first">The rest after the first crash.</param>
/// <param name="mostCrashes">How many in a row it is restarted after.</param>
public sealed class BackOff(double first, int mostCrashes)
{
    private const double Shortest = 0.05;
    private const double Longest = 1.6;

    // An actor that has worked for this long starts with a clean record.
    private const double Forgiven = 5;

    private double _restsUntil = double.NegativeInfinity;
    private int _crashes;

    /// <summary>The length of the newest rest.</summary>
    public double Rest { get; private set; }

    /// <summary>Whether it has crashed too often to be restarted again.</summary>
    public bool IsSpent => _crashes > mostCrashes;

    public bool IsResting(double now) => now < _restsUntil - 1e-9;

    public void Crash(double now)
    {
        _crashes = now - _restsUntil >= Forgiven ? 1 : _crashes + 1;
        Rest = _crashes == 1 ? first : Math.Clamp(2 * Rest, Shortest, Math.Max(first, Longest));
        _restsUntil = now + Rest;
    }
}
