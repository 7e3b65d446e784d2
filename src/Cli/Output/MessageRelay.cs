using SwarmActors.Scenarios.Files;

namespace SwarmActors.Cli.Output;

/// <summary>Lines of news from any thread. They go to standard error, or through the display that has taken it over.</summary>
internal sealed class MessageRelay(Terminal terminal)
{
    private readonly Lock _gate = new();

    public ProgressDisplay? Display { get; set; }

    public void Say(string news)
    {
        if (Display is { } display)
        {
            display.Say(news);
            return;
        }

        lock (_gate)
            terminal.Error.WriteLine(Problem.Harmless(news));
    }
}
