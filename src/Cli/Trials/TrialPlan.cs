using SwarmActors.Cli.Commands;
using SwarmActors.Cli.Labs;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Journal;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Cli.Trials;

/// <summary>What <c>swarm run</c> is to do, once its input has passed every check.</summary>
/// <param name="Path">Null to record nothing.</param>
internal sealed record TrialPlan(RunStarted Start, BehaviourCatalogue Behaviours, string? Path, GivenLab? Lab) : IDisposable
{
    public bool MayReplace { get; init; }

    /// <summary>The run that is to be resumed, if one is.</summary>
    public RecordedRun? CutShort { get; private init; }

    /// <exception cref="BadInputException">The run cannot be resumed, or not like this.</exception>
    public static TrialPlan Resuming(string path, BehaviourCatalogue behaviours, string? labPath, Terminal terminal)
    {
        if (JournalFile.IsInUse(path))
            throw new BadInputException(path, "this run is being recorded or read now. Stop that process first.");

        var run = RecordedRun.Open(path);
        try
        {
            if (!run.IsCutShort)
            {
                throw new BadInputException(
                    path,
                    "this run has ended, so there is nothing to resume. Only one that was cut short can be."
                );
            }

            Plugins.CheckCover(run, behaviours);
            return new TrialPlan(run.Start, behaviours, path, LabOf(run, labPath, terminal)) { CutShort = run };
        }
        catch
        {
            run.Dispose();
            throw;
        }
    }

    public JournalFile? OpenJournal() =>
        Path is null ? null
        : CutShort is null ? OutputFile.CreateJournal(Path, MayReplace)
        : JournalFile.Reopen(Path);

    public void Dispose() => CutShort?.Dispose();

    private static GivenLab? LabOf(RecordedRun run, string? path, Terminal terminal)
    {
        if (run.Scenario.RealBodies.Any() != (path is not null))
        {
            throw new BadInputException(
                run.Path,
                path is null
                    ? "this run had real bodies. Add --lab with the lab file that it had."
                    : "this run was simulated, and carries on so. Leave --lab out."
            );
        }

        // The guard goes on with the limits and delays in the run's file, so those must still be the lab's.
        var lab = path is null ? null : LabInput.Play(path, run.Scenario, terminal);
        return lab is null || AreAlike(lab.Run.Scenario, run.Scenario)
            ? lab
            : throw new BadInputException(
                lab.File.Path,
                $"this lab has other bodies, limits or delays than {run.Path} had. Give the lab file as it was then."
            );
    }

    private static bool AreAlike(Scenario played, Scenario stored) =>
        played
            .RealBodies.Select(body => (body.Name, body.Shape))
            .SequenceEqual(stored.RealBodies.Select(body => (body.Name, body.Shape)))
        && played.Cars.Select(car => car.Vehicle).SequenceEqual(stored.Cars.Select(car => car.Vehicle))
        && played.Sensing! with { Bodies = [] } == stored.Sensing! with { Bodies = [] };
}
