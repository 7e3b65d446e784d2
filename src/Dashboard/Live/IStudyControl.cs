namespace SwarmActors.Dashboard.Live;

/// <summary>A study that the operator runs from the dashboard. A method that returns text has refused, and says why. Any thread may call it.</summary>
public interface IStudyControl
{
    /// <summary>What the page shows of it, as <c>Study</c> in types.js.</summary>
    object Status();

    /// <summary>Ends any break, and begins the next trial. Real cars must still be armed.</summary>
    string? Begin();

    /// <param name="decision">repeat, skip, note or skip-questions.</param>
    string? Decide(string decision, int trial, string reason);
}
