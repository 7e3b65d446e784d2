using Akka.Actor;
using Akka.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SwarmActors.Agents;
using SwarmActors.Agents.Batching;
using SwarmActors.Agents.Dispatch;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Supervisors.Hosting;

/// <summary>
/// The actor system, and the one way to run a scenario: the tool, verification, tests and benchmarks all use it.
/// </summary>
public sealed class Engine : IAsyncDisposable
{
    // Akka's own logger writes to standard output, which belongs to the command's result.
    private const string Settings = """
        akka.loglevel = OFF
        akka.stdout-loglevel = OFF
        akka.loggers = []
        akka.log-dead-letters = off
        akka.coordinated-shutdown.run-by-clr-shutdown-hook = off
        akka.actor.serialization-settings.allow-unregistered-types = off
        """;

    private readonly IHost _host;
    private readonly IActorRef _runs;

    private Engine(IHost host)
    {
        _host = host;
        _runs = host.Services.GetRequiredService<ActorRegistry>().Get<RunsActor>();
    }

    public ActorSystem System => _host.Services.GetRequiredService<ActorSystem>();

    /// <param name="configure">Adds to the actor system. A run that is to be recorded needs a journal from here.</param>
    public static async Task<Engine> StartAsync(Action<AkkaConfigurationBuilder>? configure = null, TimeProvider? time = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder
            .Services.AddSingleton<IHostLifetime, CallerOwnedLifetime>()
            .AddAkka("swarm", akka =>
            {
                akka.AddHocon(Settings, HoconAddMode.Prepend)
                    .AddHocon(RunDispatchers.Settings, HoconAddMode.Prepend)
                    .AddHocon(InlineExecutor.Settings, HoconAddMode.Prepend);
                if (AkkaLog.IsWanted)
                {
                    akka.ConfigureLoggers(log =>
                        log.ClearLoggers().AddLoggerFactory(StandardError()).LogLevel = Akka.Event.LogLevel.InfoLevel
                    );
                }

                configure?.Invoke(akka);
                akka.WithRuns(time ?? TimeProvider.System);
            });
        var host = builder.Build();
        await host.StartAsync();
        return new Engine(host);
    }

    /// <param name="stop">Brakes the cars. The run then ends, as <see cref="Outcome.Stopped"/>, when they stand.</param>
    public async Task<RunSummary> RunAsync(Scenario scenario, RunOptions? options = null, CancellationToken stop = default)
    {
        var start = new StartRun(scenario, options ?? new RunOptions(), stop);
        return (await _runs.Ask<RunFinished>(start, CancellationToken.None)).Summary;
    }

    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync();
        _host.Dispose();
    }

    private static ILoggerFactory StandardError() =>
        LoggerFactory.Create(log => log.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace));
}
