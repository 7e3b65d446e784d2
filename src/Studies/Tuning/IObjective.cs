namespace SwarmActors.Studies.Tuning;

/// <summary>The cost function that tuning minimises.</summary>
public interface IObjective
{
    /// <param name="settings">Assignments to the behaviour's parameters, such as <c>space=0.3</c>.</param>
    Task<ObjectiveResult> EvaluateAsync(string[] settings, CancellationToken cancel);
}

/// <summary>One evaluation of an objective.</summary>
/// <param name="Cost">Lower is better.</param>
/// <param name="Figures">The figures behind the cost, as text.</param>
public sealed record ObjectiveResult(double Cost, string Figures);
