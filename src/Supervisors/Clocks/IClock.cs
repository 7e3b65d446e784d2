namespace SwarmActors.Supervisors.Clocks;

/// <summary>Paces a real-time run. Each beat is the deadline of one tick and the start of the next.</summary>
public interface IClock
{
    /// <summary>Beats until the result is disposed. Each call says how many beats the clock itself slept through.</summary>
    IDisposable Start(TimeSpan period, Action<int> beat);
}
