using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Behaviours;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Files;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Supervisors.Verification;

namespace SwarmActors.Cli.Commands;

internal sealed class ReplayCommand : Subcommand
{
    private readonly Option<bool> _verify = new("--verify")
    {
        Description = "Recompute every state and command, and compare them with the file.",
    };
    private readonly Option<bool> _realTime = new("--realtime")
    {
        Description = "Play at the run's own pace and draw the floor.",
    };
    private readonly Plugins _plugins = new();

    public ReplayCommand(Terminal terminal)
        : base("replay", "Play a recorded run back, or verify it.", terminal) =>
        Takes(RunFile, _verify, _realTime, _plugins.Option, Json);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        using var run = RecordedRun.Open(args.GetRequiredValue(RunFile));
        var (verify, realTime) = (args.GetValue(_verify), args.GetValue(_realTime));
        var divergence = verify ? await VerifyAsync(run, _plugins.Load(args), stop) : null;
        if (divergence is null && (realTime || !verify))
            await PlayAsync(run, realTime, stop);

        var report = new RunReport(
            run.Scenario,
            run.Summary,
            run.Start.RealTime,
            run.Path,
            run.Start.DriveDeviation,
            run.IsCutShort,
            verify,
            divergence
        );
        if (args.GetValue(Json))
            Terminal.Print(JsonReport.Of(report));
        else
            Terminal.Print(TextReport.Of(report));

        if (divergence is null)
            return ExitStatus.Done;

        var causes =
            $"The file was altered, or written by a version ({run.Start.ToolVersion}) or plug-in that computes differently.";
        Terminal.Complain(run.Path, $"{TextReport.Of(divergence, run.Scenario)}. {causes}");
        return ExitStatus.Failed;
    }

    private async Task<Divergence?> VerifyAsync(RecordedRun run, BehaviourCatalogue behaviours, CancellationToken stop)
    {
        if (
            run.Scenario.Cars.SelectMany(car => car.Behaviours).FirstOrDefault(used => behaviours.Find(used.Model) is null) is
            { } missing
        )
        {
            throw new BadInputException(
                run.Path,
                $"this run used the behaviour {missing.Model}, which is not built in. Add --plugin with its .dll."
            );
        }

        var display = new ProgressDisplay(Terminal, run.Scenario, "verifying", run.Summary.Tally.Ticks, drawFloor: false);
        await using var engine = await Engine.StartAsync();
        return await display.WhileAsync(() =>
            Verifier.VerifyAsync(
                engine,
                run,
                new RunOptions { Behaviours = behaviours, Watch = (frame, _) => display.Note(frame) },
                stop
            )
        );
    }

    private async Task PlayAsync(RecordedRun run, bool realTime, CancellationToken stop)
    {
        var display = new ProgressDisplay(Terminal, run.Scenario, "replaying", run.Summary.Tally.Ticks, drawFloor: realTime);
        await display.WhileAsync(async () =>
        {
            var start = TimeProvider.System.GetTimestamp();
            foreach (var frame in display.Noting(run.Frames(), stop))
            {
                var early =
                    TimeSpan.FromSeconds(run.Scenario.Rate.SecondsIn(frame.Tick + 1)) - TimeProvider.System.GetElapsedTime(start);
                if (realTime && early > TimeSpan.Zero)
                    await Task.Delay(early, stop);
            }

            return true;
        });
    }
}
