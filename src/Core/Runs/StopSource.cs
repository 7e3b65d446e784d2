namespace SwarmActors.Core.Runs;

/// <summary>Where someone pressed the emergency stop, or ended a run.</summary>
public enum StopSource
{
    /// <summary>Nobody did, or the run's file is too old to say.</summary>
    None = 0,

    /// <summary>A key or a signal, such as Ctrl-C.</summary>
    Terminal = 1,
    Dashboard = 2,
    Ros = 3,

    /// <summary>An episode's controller began another episode, or went away.</summary>
    Controller = 4,
}

internal static class StopSources
{
    /// <summary>The words that follow "stopped".</summary>
    public static string Describe(this StopSource source) =>
        source switch
        {
            StopSource.Terminal => "from the terminal",
            StopSource.Dashboard => "from the dashboard",
            StopSource.Ros => "from ROS",
            StopSource.Controller => "by the controller",
            _ => "by the operator",
        };

    /// <summary>Likewise for the emergency stop that is latched in a tick.</summary>
    public static string DescribeStop(this TickNotes notes) =>
        notes.Readings is { Armed: false } readings ? readings.StoppedBy.Describe()
        : notes.Circumstances.IsHalted ? StopSource.Dashboard.Describe()
        : "by the scenario";
}
