using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Trials.Operators;

/// <summary>
/// A trial's only way to reach the person or script that runs it. The command line implements it with a terminal.
/// </summary>
public interface IOperatorUi
{
    /// <summary>Whether a person is watching. If not, a trial does not wait for anyone to open the dashboard.</summary>
    bool IsAttended { get; }

    /// <summary>Shows one line of status. It may be called from any thread, and may block.</summary>
    void ShowMessage(string message);

    /// <summary>Shows warnings and errors.</summary>
    void Report(IEnumerable<Problem> problems);

    /// <param name="activity">What is being done with the scenario, such as "running" or "verifying".</param>
    /// <param name="drawFloor">Whether the frames come in real time, so that a picture of the floor is of use.</param>
    IProgressDisplay CreateProgressDisplay(Scenario scenario, string activity, int lastTick, bool drawFloor);

    /// <summary>It is called before a lab's devices are opened, and the result is disposed after they are closed.</summary>
    IEmergencyStopControl CreateStopControl();
}

internal static class OperatorUiExtensions
{
    public static void Warn(this IOperatorUi ui, string where, string message) =>
        ui.Report([new Problem(new SourceLocation(where), message, IsWarning: true)]);
}
