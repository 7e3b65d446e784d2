using SwarmActors.Core.Runs;

namespace SwarmActors.Trials.Operators;

/// <summary>Shows the progress of one pass over a run's frames.</summary>
public interface IProgressDisplay
{
    /// <summary>Takes the next frame. It is called between ticks, so it must not block.</summary>
    void Note(Frame frame);

    /// <summary>Queues one line to be shown with the progress. It is called from any thread, and must not block.</summary>
    void ShowMessage(string message);

    /// <summary>Runs the work, and shows the progress until it has finished.</summary>
    Task<T> WhileAsync<T>(Func<Task<T>> work);
}
