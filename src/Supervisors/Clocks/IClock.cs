namespace SwarmActors.Supervisors.Clocks;

/// <summary>Paces a real-time run. Each beat is the deadline of one tick and the start of the next.</summary>
public interface IClock
{
    /// <summary>
    /// Calls <paramref name="beat"/> until the result is disposed. Its argument is how many beats were skipped because the clock
    /// woke late.
    /// </summary>
    IDisposable Start(TimeSpan period, Action<int> beat);
}
