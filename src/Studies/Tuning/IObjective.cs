namespace SwarmActors.Studies.Tuning;

/// <summary>What a behaviour is tuned for.</summary>
public interface IObjective
{
    /// <param name="settings">Assignments to the behaviour's parameters, such as <c>space=0.3</c>.</param>
    Task<ObjectiveResult> JudgeAsync(string[] settings, CancellationToken cancel);
}

/// <param name="Cost">Lower is better.</param>
/// <param name="Figures">What it was made from, in words.</param>
public sealed record ObjectiveResult(double Cost, string Figures);
