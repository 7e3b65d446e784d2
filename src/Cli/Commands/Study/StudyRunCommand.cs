using System.CommandLine;
using System.Text.Json.Nodes;
using SwarmActors.Cli.Dashboards;
using SwarmActors.Cli.Labs;
using SwarmActors.Cli.Output;
using SwarmActors.Experiments.Markers;
using SwarmActors.Experiments.Planning;
using SwarmActors.Experiments.Records;
using SwarmActors.Experiments.Results;
using SwarmActors.Experiments.Sessions;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Scenarios.Protocols;

namespace SwarmActors.Cli.Commands.Study;

internal sealed class StudyRunCommand : Subcommand
{
    private readonly Argument<string> _protocol = StudyArguments.Protocol();
    private readonly Option<string> _participant = StudyArguments.OneParticipant();
    private readonly Option<double?> _participants = StudyArguments.Participants(
        "Instead, pilot the study with so many simulated riders."
    );
    private readonly Option<string> _out = new("--out")
    {
        Description = "The study's folder. The same command resumes.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<string> _lab = LabArguments.Option("Run on this lab's real cars and tracker.");
    private readonly Option<string> _amend = new("--amend")
    {
        Description = "Go on although the protocol or a scenario has changed. The report gives this reason.",
        HelpName = "REASON",
    };
    private readonly DashboardOptions _dashboard = new();
    private readonly PluginOption _plugins = new();

    public StudyRunCommand(Terminal terminal)
        : base("run", "Take a participant through their trials, or pilot the study in simulation.", terminal) =>
        Takes(
            _protocol,
            _participant,
            _participants,
            _out,
            _lab,
            _dashboard.Ui,
            _dashboard.Listen,
            _amend,
            _plugins.Option,
            Json
        );

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var file = ProtocolFile.Open(args.GetRequiredValue(_protocol));
        var participants = CheckOptions(args, file.Protocol);
        _ = Measure.AllOf(file);
        var lab = args.GetValue(_lab) is { } path ? LabFile.Open(path) : null;
        var scenarios = new StudyScenarios(file, _plugins.Load(args, Terminal), lab);
        Terminal.Report(scenarios.Check(participants));

        using var suspendStop = lab is null ? null : new SuspendStop();
        using var outlets = new MarkerOutlets(file.Protocol.Markers, file.Protocol.Name, warning =>
            Terminal.Warn("markers", warning)
        );
        var folder = new StudyFolder(args.GetRequiredValue(_out));
        var version = await folder.AdoptAsync(file, scenarios.Digests(), isInLab: lab is not null, args.GetValue(_amend), stop);
        var settings = new SessionSettings(scenarios, folder, version, outlets, Terminal with { SuspendStop = suspendStop });
        var trials = new JsonArray();
        var hasFailed = false;
        var isComplete = true;
        foreach (var who in participants.TakeWhile(_ => isComplete))
        {
            var (failed, complete) = await RunSessionAsync(args, settings, who, trials, stop);
            hasFailed |= failed;
            isComplete = complete;
        }

        if (args.GetValue(Json))
        {
            Terminal.Print(
                new JsonObject
                {
                    ["folder"] = folder.Path,
                    ["complete"] = isComplete,
                    ["trials"] = trials,
                }
            );
        }
        else
        {
            Terminal.Print([
                Problem.WithoutControlCharacters(
                    isComplete
                        ? $"All is done. `swarm study report {folder.Path} --out report.html` has the results."
                        : "Stopped. The same command resumes."
                ),
            ]);
        }

        return hasFailed ? ExitStatus.Failed : ExitStatus.Done;
    }

    private async Task<(bool HasFailed, bool IsComplete)> RunSessionAsync(
        ParseResult args,
        SessionSettings settings,
        Participant who,
        JsonArray trials,
        CancellationToken stop
    )
    {
        var hasPage = args.GetValue(_dashboard.Ui);
        await using var session = new StudySession(settings, who, hasPage);
        await using var server = hasPage ? await _dashboard.ServeAsync(args, session.Dashboard, Terminal) : null;
        await using var questions = server is null
            ? null
            : await _dashboard.ServeParticipantAsync(new ParticipantPage(session.Progress), server, Terminal);
        await session.RunAsync(OnTrial, questions?.Url, stop);
        return (session.HasFailed, (hasPage ? session.Progress.Next : session.Progress.NextTrial) is null);

        void OnTrial(TrialStep trial, TrialEnded ended)
        {
            trials.Add(
                new JsonObject
                {
                    ["participant"] = who.Id,
                    ["trial"] = trial.Number,
                    ["condition"] = trial.Condition.Name,
                    ["file"] = settings.Folder.FileOf(who, ended.File),
                    ["verdict"] = ended.Verdict,
                    ["doubts"] = new JsonArray([.. ended.Doubts.Select(doubt => JsonValue.Create(doubt))]),
                }
            );
            var doubts = ended.Doubts.IsEmpty ? "" : $". In doubt: {string.Join("; ", ended.Doubts)}";
            Terminal.Print(
                args.GetValue(Json)
                    ? []
                    :
                    [
                        Problem.WithoutControlCharacters(
                            $"{who.Id}, trial {trial.Number}, {trial.Condition.Name}: {ended.Verdict}{doubts}"
                        ),
                    ]
            );
        }
    }

    private List<Participant> CheckOptions(ParseResult args, StudyProtocol protocol)
    {
        var id = args.GetValue(_participant);
        var count = args.GetValue(_participants);
        var hasPage = _dashboard.IsWanted(args);
        var isInLab = args.GetValue(_lab) is not null;
        var fault =
            (id is null) == (count is null)
                ? "give --participant with an id such as P01, or for a pilot --participants with a number."
            : count is not null && (hasPage || isInLab)
                ? "--participants is for a pilot, with no lab and no page. Give one --participant."
            : isInLab && !hasPage && !protocol.Questionnaires.IsEmpty
                ? "this protocol has questions, which are asked on a page. Add --ui."
            : args.GetValue(_amend) is { } reason && string.IsNullOrWhiteSpace(reason)
                ? "--amend needs the reason, in a few words."
            : null;
        if (fault is not null)
            throw new BadInputException("swarm study run", fault);

        return id is null ? [.. Participant.First((int)count!.Value)] : [Participant.Named(id)];
    }
}
