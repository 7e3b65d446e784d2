using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Runs;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Files;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Trials;
using SwarmActors.Trials.Files;

namespace SwarmActors.Episodes;

/// <summary>Starts episodes. Those that are not recorded share one actor system. A recorded one has its own, as any recorded run does.</summary>
internal sealed class EpisodeHost(Engine engine, BehaviourCatalogue behaviours) : IAsyncDisposable
{
    // A plug-in may hang, and the run's watchdog can end that only if the controller's thread is free.
    private readonly bool _hasPlugins =
        !behaviours.Models.SequenceEqual(BehaviourCatalogue.BuiltIn.Models)
        || !behaviours.Assists.SequenceEqual(BehaviourCatalogue.BuiltIn.Assists);

    public static async Task<EpisodeHost> StartAsync(BehaviourCatalogue behaviours) => new(await Engine.StartAsync(), behaviours);

    /// <summary>Runs work that blocks, as stepping an episode does, so that it takes no thread from the actors.</summary>
    public static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Blocks until the episode has its first observation.</summary>
    public Episode Begin(EpisodePlan plan)
    {
        var options = new RunOptions { Behaviours = behaviours, Stepper = new RunStepper(usesCallingThread: !_hasPlugins) };
        if (plan.Path is null)
            return new Episode(plan, (completed, stop) => engine.RunAsync(plan.Scenario, completed, stop), options);

        var (path, journal) = CreateJournal(plan.Path, plan.MayReplace);
        var start = new RunStarted(
            RunFormat.Version,
            ToolVersion.Text,
            TimeProvider.System.GetLocalNow(),
            RealTime: false,
            plan.Scenario,
            plan.Source
        );
        return new Episode(plan with { Path = path }, RecordAsync, options with { Record = start });

        async Task<RunSummary> RecordAsync(RunOptions completed, CancellationToken stop)
        {
            RunSummary summary;
            using (journal)
            {
                await using var own = await Engine.StartAsync(akka => journal.AddTo(akka));
                summary = await own.RunAsync(plan.Scenario, completed, stop);
            }

            return journal.CloseFailure is { } failure ? throw new IOException(failure) : summary;
        }
    }

    public ValueTask DisposeAsync() => engine.DisposeAsync();

    // Several environments may record to one folder, and choose the same name at once.
    private static (string Path, JournalFile Journal) CreateJournal(string wanted, bool mayReplace)
    {
        var path = mayReplace ? wanted : OutputFile.FreeAfter(wanted);
        try
        {
            return (path, OutputFile.CreateJournal(path, mayReplace));
        }
        catch (BadInputException) when (!mayReplace && File.Exists(path))
        {
            return CreateJournal(wanted, mayReplace);
        }
    }
}
