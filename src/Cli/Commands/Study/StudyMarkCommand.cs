using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Experiments.Planning;
using SwarmActors.Experiments.Records;
using SwarmActors.Experiments.Sessions;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Cli.Commands.Study;

internal sealed class StudyMarkCommand : Subcommand
{
    private readonly Argument<string> _folder = StudyArguments.Folder();
    private readonly Option<string> _participant = StudyArguments.OneParticipant();
    private readonly Option<double?> _trial = Number(
        "--trial",
        "N",
        "Its number in the plan. Default, with --skip: every trial",
        1,
        1e6,
        isWhole: true
    );
    private readonly Option<string> _repeat = new("--repeat")
    {
        Description = "Set the trial's run aside, so that it is run again.",
        HelpName = "REASON",
    };
    private readonly Option<string> _skip = new("--skip")
    {
        Description = "Do not run it, or do not count it.",
        HelpName = "REASON",
    };
    private readonly Option<string> _note = new("--note") { Description = "Add a note to it.", HelpName = "TEXT" };

    public StudyMarkCommand(Terminal terminal)
        : base("mark", "Repeat, skip or annotate a trial, as the operator's page does.", terminal)
    {
        _participant.Required = true;
        Takes(_folder, _participant, _trial, _repeat, _skip, _note);
    }

    protected override Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        if (new[] { _repeat, _skip, _note }.Where(option => IsGiven(args, option)).ToList() is not [var decision])
            throw UsageError("give one of --repeat, --skip and --note, with its text.");

        var folder = new StudyFolder(args.GetRequiredValue(_folder));
        var protocol = folder.ReadProtocol().Protocol;
        var who = Participant.Named(args.GetRequiredValue(_participant));
        if (!folder.ReadParticipants().Contains(who))
        {
            throw UsageError(
                $"{who.Id} has not begun this study. {SpellingSuggester.Suggest(who.Id, folder.ReadParticipants().Select(each => each.Id))}"
            );
        }

        using var progress = new SessionProgress(folder, protocol, who);
        int[] trials =
            args.GetValue(_trial) is { } number ? [(int)number]
            : decision == _skip ? [.. progress.Trials.Select(trial => trial.Number)]
            : throw UsageError("name the trial with --trial.");
        Func<int, string, string?> decide =
            decision == _repeat ? progress.Repeat
            : decision == _skip ? progress.Skip
            : progress.Annotate;
        if (
            trials.Select(trial => decide(trial, args.GetValue(decision) ?? "")).FirstOrDefault(refusal => refusal is not null) is
            { } why
        )
        {
            throw UsageError(why);
        }

        Terminal.Print([$"Logged that for {(trials is [var only] ? $"trial {only}" : "every trial")} of {who.Id}."]);
        return Task.FromResult(ExitStatus.Done);
    }

    private static BadInputException UsageError(string message) => new("swarm study mark", message);
}
