using System.CommandLine;
using SwarmActors.Cli.Dashboards;
using SwarmActors.Cli.Output;
using SwarmActors.Dashboard.Replay;
using SwarmActors.Recording.Playback;
using SwarmActors.Recording.Verdicts;
using SwarmActors.Trials;
using SwarmActors.Trials.Reports;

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
    private readonly DashboardOptions _dashboard = new();
    private readonly PluginOption _plugins = new();

    public ReplayCommand(Terminal terminal)
        : base("replay", "Play a recorded run back, or verify it.", terminal) =>
        Takes(RunFile, _verify, _realTime, _dashboard.Ui, _dashboard.Listen, _plugins.Option, Json);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        using var run = RecordedRun.Open(args.GetRequiredValue(RunFile));
        var verify = args.GetValue(_verify);
        var realTime = args.GetValue(_realTime);
        var history = new RunHistory(run.Scenario);
        var divergence = verify
            ? await RunFileVerifier.VerifyAsync(run, _plugins.Load(args, Terminal), history, Terminal, stop)
            : null;
        var dashboard =
            _dashboard.IsWanted(args) && divergence is null ? await LoadDashboardAsync(run, verify ? null : history, stop) : null;
        await using var server = dashboard is null ? null : await _dashboard.ServeAsync(args, dashboard, Terminal);
        if (divergence is null && dashboard is null && (realTime || !verify))
            await PlayAsync(run, realTime, verify ? null : history, stop);

        var report = new RunReport(
            history.Scenario,
            run.Summary,
            run.Start.RealTime,
            run.Path,
            run.Start.DriveDeviation,
            run.IsCutShort,
            verify,
            divergence
        )
        {
            Homes = history.Homes,
            Verdict = Verdict.Of(history.Events, run.Summary, run.IsCutShort),
            Meetings = history.Encounters.Meetings,
            Cues = history.Events.Cues.Results,
            TimeAxis = history.TimeAxis,
        };
        if (history.TimeAxis.Warning is { } doubt)
            Terminal.Warn(run.Path, doubt);
        if (args.GetValue(Json))
            Terminal.Print(JsonReport.Of(report));
        else
            Terminal.Print(TextReport.Of(report));

        await Task.Delay(server is null ? 0 : Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (divergence is null)
            return ExitStatus.Done;

        var causes =
            $"The file was altered, or written by a version ({run.Start.ToolVersion}) or plug-in that computes differently.";
        Terminal.ReportError(run.Path, $"{TrialText.Of(divergence, run.Scenario)}. {causes}");
        return ExitStatus.Failed;
    }

    private Task<ReplayDashboard> LoadDashboardAsync(RecordedRun run, RunHistory? history, CancellationToken stop)
    {
        var display = new ProgressDisplay(Terminal, run.Scenario, "reading", run.Summary.Tally.Ticks, drawFloor: false);
        return display.WhileAsync(() => Task.FromResult(new ReplayDashboard(run, TimeProvider.System, frame =>
                {
                    stop.ThrowIfCancellationRequested();
                    display.Note(frame);
                    history?.Note(frame);
                })));
    }

    private async Task PlayAsync(RecordedRun run, bool realTime, RunHistory? history, CancellationToken stop)
    {
        var display = new ProgressDisplay(Terminal, run.Scenario, "replaying", run.Summary.Tally.Ticks, drawFloor: realTime);
        await display.WhileAsync(async () =>
        {
            var start = TimeProvider.System.GetTimestamp();
            foreach (var frame in display.Noting(run.Frames(), stop))
            {
                history?.Note(frame);
                var early =
                    TimeSpan.FromSeconds(run.Scenario.Rate.SecondsIn(frame.Tick + 1)) - TimeProvider.System.GetElapsedTime(start);
                if (realTime && early > TimeSpan.Zero)
                    await Task.Delay(early, stop);
            }

            return true;
        });
    }
}
