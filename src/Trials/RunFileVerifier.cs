using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Labs;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Files;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Supervisors.Verification;
using SwarmActors.Trials.Operators;
using SwarmActors.Trials.Reports;

namespace SwarmActors.Trials;

/// <summary>Verifies the file of a trial, or of a drive to the start marks, and shows the operator the progress.</summary>
public static class RunFileVerifier
{
    /// <param name="history">Gets each frame that matches the file.</param>
    /// <returns>Null if the file is exactly what the actors compute.</returns>
    /// <exception cref="BadInputException">The run used a behaviour that is not in the catalogue.</exception>
    public static async Task<Divergence?> VerifyAsync(
        RecordedRun run,
        BehaviourCatalogue behaviours,
        RunHistory history,
        IOperatorUi ui,
        CancellationToken stop
    )
    {
        // A drive to the start marks, or of a calibration, comes from no scenario file, and has a behaviour of its own.
        if (run.Scenario.Cars.Any(car => car.Behaviour.Model == StartMarks.ParkingModel.Name) && run.Start.Source == "")
            behaviours = new BehaviourCatalogue([StartMarks.ParkingModel]);

        if (run.Scenario.Cars.Any(car => car.Behaviour.Model == PulseBehaviour.Model.Name) && run.Start.Source == "")
            behaviours = PulseBehaviour.Catalogue;
        CheckBehavioursAreLoaded(run, behaviours);
        var display = ui.CreateProgressDisplay(run.Scenario, "verifying", run.Summary.Tally.Ticks, drawFloor: false);
        var options = new RunOptions
        {
            Behaviours = behaviours,
            Watch = (frame, _) =>
            {
                display.Note(frame);
                history.Note(frame);
            },
        };
        await using var engine = await Engine.StartAsync();
        return await display.WhileAsync(() => RunVerifier.VerifyAsync(engine, run, options, stop));
    }

    /// <exception cref="BadInputException">The run used a behaviour that is not in the catalogue.</exception>
    internal static void CheckBehavioursAreLoaded(RecordedRun run, BehaviourCatalogue behaviours)
    {
        var used = run.Scenario.Cars.SelectMany(car => car.Behaviours);
        if (used.FirstOrDefault(behaviour => behaviours.Find(behaviour.Model) is null) is { } missing)
        {
            throw new BadInputException(
                run.Path,
                $"this run used the behaviour {missing.Model}, which is not built in. Add --plugin with its .dll."
            );
        }

        if (run.Scenario.Assist is { } assist && behaviours.FindAssist(assist) is null)
        {
            throw new BadInputException(
                run.Path,
                $"this run used the assist {assist}, which is not built in. Add --plugin with its .dll."
            );
        }
    }
}
