using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Runs;
using SwarmActors.Episodes;
using SwarmActors.Episodes.Ros;
using SwarmActors.Gateways;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class RosCommand : Subcommand
{
    // Seconds.
    private const double RealTimeTimeout = 0.5;
    private const double LockstepTimeout = 10;

    private readonly ScenarioOptions _scenario = new();
    private readonly Option<string> _url = new("--url")
    {
        Description = $"The rosbridge server. Default: {RosNames.UsualUrl}",
        HelpName = "URL",
    };
    private readonly Option<string> _twist = new("--cmd-vel")
    {
        Description = "The Twist or TwistStamped topic. Default: /cmd_vel",
        HelpName = "TOPIC",
    };
    private readonly Option<string> _joy = new("--joy")
    {
        Description = "Instead: a sensor_msgs/Joy topic, in place of any rider.",
        HelpName = "TOPIC",
    };
    private readonly Option<bool> _lockstep = new("--lockstep")
    {
        Description = "Make one step for each command, instead of following the clock.",
    };
    private readonly Option<double?> _step = EnvCommand.StepOption();
    private readonly Option<double?> _timeout = EnvCommand.TimeoutOption(
        $"Stop the chair after this much silence. Default: {RealTimeTimeout}. In lockstep, fail. Default: {LockstepTimeout}"
    );
    private readonly Option<bool> _noMapFrame = new("--no-map-tf")
    {
        Description = "Leave the transform from map to odom to your localiser.",
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "Where to record. Default: runs/NAME-DATE-TIME.db",
        HelpName = "RUN.db",
    };

    public RosCommand(Terminal terminal)
        : base("ros", "Let a ROS node drive the simulated wheelchair for one episode, through rosbridge.", terminal) =>
        Takes([.. _scenario.Symbols, _url, _twist, _joy, _lockstep, _step, _timeout, _noMapFrame, _out, Force, Json]);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var settings = SettingsIn(args);
        var given = await _scenario.LoadAsync(args, Terminal, stop);
        var plan = EpisodePlan.Of(given.Loaded.Scenario, args.GetValue(_step), given.Source);
        var path = args.GetValue(_out) ?? OutputFile.FreeRunPath(plan.Scenario.Name, TimeProvider.System.GetLocalNow());
        OutputFile.CheckFree(path, args.GetValue(Force), given.Files);
        plan = (settings.IsJoystick ? plan.WithoutRider() : plan) with
        {
            Path = path,
            MayReplace = args.GetValue(Force) && IsGiven(args, _out),
        };

        await using var host = await EpisodeHost.StartAsync(given.Behaviours);
        Episode episode;
        try
        {
            episode = await EpisodeHost.OnOwnThread(() => RosEpisodeRunner.Run(host, plan, settings, Terminal.ShowMessage, stop));
        }
        catch (DeviceException unreachable)
        {
            throw new BadInputException("swarm ros", unreachable.Message);
        }

        var (summary, _, fault) = episode.Result!;
        var report = episode.ToReport();
        if (args.GetValue(Json))
        {
            var json = JsonReport.Of(report);
            json["fault"] = fault?.Name();
            Terminal.Print(json);
        }
        else
        {
            Terminal.Print(TextReport.Of(report));
        }

        if (summary.Reason is { } reason)
            Terminal.ReportError("swarm ros", $"{reason}. The episode so far is in {episode.Plan.Path}.");
        return summary.Outcome == Outcome.Failed ? ExitStatus.Failed : ExitStatus.Done;
    }

    private RosSettings SettingsIn(ParseResult args)
    {
        if (IsGiven(args, _twist) && IsGiven(args, _joy))
            throw new BadInputException("swarm ros", "--cmd-vel and --joy would both drive the wheelchair. Keep one.");

        var url = args.GetValue(_url) ?? RosNames.UsualUrl;
        var topic = args.GetValue(_joy) ?? args.GetValue(_twist) ?? "/cmd_vel";
        var isLockstep = args.GetValue(_lockstep);
        return new RosSettings(
            RosNames.ParseUrl(url) ?? throw new BadInputException("--url", $"{url} {RosNames.NotAUrl}"),
            RosNames.ParseTopic(topic) ?? throw new BadInputException("swarm ros", $"{topic} {RosNames.NotATopic}"),
            IsJoystick: IsGiven(args, _joy),
            isLockstep,
            args.GetValue(_timeout) ?? (isLockstep ? LockstepTimeout : RealTimeTimeout),
            PublishesMapFrame: !args.GetValue(_noMapFrame)
        );
    }
}
