using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Experiments.Planning;
using SwarmActors.Experiments.Records;
using SwarmActors.Experiments.Results;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Supervisors.Hosting;

namespace SwarmActors.Cli.Commands.Study;

/// <summary>The arguments that the commands of <c>swarm study</c> share.</summary>
internal static class StudyArguments
{
    public static Argument<string> Protocol() => new("PROTOCOL") { Description = "A protocol file." };

    public static Argument<string> Folder() => new("DIR") { Description = "A folder that `swarm study run` wrote." };

    public static Option<string> OneParticipant() =>
        new("--participant") { Description = "An id that ends in the participant's number, such as P01.", HelpName = "ID" };

    public static Option<double?> Participants(string description) =>
        Subcommand.Number("--participants", "N", description, 1, Participant.MaxNumber, isWhole: true);

    /// <exception cref="BadInputException">No trial of the study has been run.</exception>
    public static async Task<StudyResults> ReadResultsAsync(
        string folder,
        PluginOption plugins,
        ParseResult args,
        Terminal terminal,
        CancellationToken stop
    )
    {
        await using var engine = await Engine.StartAsync();
        var reading = StudyResults.ReadAsync(
            new StudyFolder(folder),
            new BatchRunner(engine, plugins.Load(args, terminal)),
            stop
        );
        await terminal.WhileAsync(reading, () => $"measuring the runs in {folder}");
        var study = await reading;
        return study.Participants is []
            ? throw new BadInputException(folder, "nobody has begun this study yet. Use `swarm study run` first.")
            : study;
    }
}
