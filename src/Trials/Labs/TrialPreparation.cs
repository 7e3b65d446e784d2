using SwarmActors.Core.Bodies;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Dashboard.Live;
using SwarmActors.Gateways;
using SwarmActors.Scenarios.Files;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Trials.Labs;

/// <summary>The steps before a trial in a lab: the checks, arming, and the drive to the start marks.</summary>
/// <param name="file">The lab file's path, which the messages name.</param>
/// <param name="dashboard">Null if no page can be open.</param>
internal sealed class TrialPreparation(
    LabSession lab,
    string file,
    DriveRecorder drives,
    LiveDashboard? dashboard,
    IOperatorUi ui
)
{
    private const string DriveToMarks = "drive the cars to their start marks";

    private readonly ArmingPrompt _prompt = new(lab, dashboard);

    // Once a person has had to be asked, --arm answers no later question.
    private bool _hasAsked;

    /// <summary>
    /// Returns the trial's scenario, starting from the bodies' measured positions. The cars are armed unless someone has stopped
    /// them.
    /// </summary>
    public async Task<Scenario> RunAsync(CancellationToken stop)
    {
        var places = await CheckAndArmAsync(LabPhase.Waiting, DriveToMarks, stop);
        if (lab.Run.Lab.Cars.IsEmpty)
            return lab.Run.StartingAt(places);

        var marks = new StartMarks(lab.Run);
        while (marks.NextLeg(places) is { } leg)
        {
            places = await DriveAsync(marks, leg, stop);
            if (!_prompt.MustAskAgain)
                continue;

            places = await ConfirmAsync(LabPhase.Waiting, DriveToMarks, stop);
            marks = new StartMarks(lab.Run);
        }

        if (!marks.AreNear(places))
            throw Failure($"{string.Join(", ", marks.Misses(places))}. Clear the marks, or put the cars on them by hand");
        foreach (var miss in marks.Misses(places))
            ui.Warn(file, $"{miss}. The trial starts from where it stands.");
        if (marks.WheelchairMiss(places) is { } chairMiss)
            ui.Warn(file, $"{chairMiss}. Bring it there before the trial starts.");
        return lab.Run.StartingAt(
            lab.IsArmedByFlag && !_hasAsked ? places : await ConfirmAsync(LabPhase.AtMarks, "start the trial", stop)
        );
    }

    /// <summary>For a resumed trial: only the checks and the arming, without the drive to the start marks.</summary>
    public Task ResumeAsync(CancellationToken stop) => CheckAndArmAsync(LabPhase.AtMarks, "carry on with the trial", stop);

    private async Task<Dictionary<string, BodyState>> CheckAndArmAsync(LabPhase phase, string purpose, CancellationToken stop)
    {
        var places = await InspectAsync(stop);
        if (!lab.Run.Lab.Cars.IsEmpty)
            return lab.TryArmByFlag() ? places : await ConfirmAsync(phase, purpose, stop);

        // With no real car there is no prompt. A stop that has been pressed stays latched.
        lab.HardwareInterface.TryArm(stops: 0);
        lab.ListenForStop();
        return places;
    }

    // Bodies may have been moved while the prompt was waiting, so the checks are repeated.
    private async Task<Dictionary<string, BodyState>> ConfirmAsync(LabPhase phase, string purpose, CancellationToken stop)
    {
        _hasAsked = true;
        while (await _prompt.AskAsync(phase, purpose, stop))
        {
            dashboard?.Lab?.Phase = phase == LabPhase.AtMarks ? LabPhase.Starting : LabPhase.Driving;
            var places = await InspectAsync(stop);
            if (!_prompt.MustAskAgain)
                return places;
        }

        throw new BadInputException(
            "swarm run",
            lab.HasArmFlag
                ? "the emergency stop has been pressed, and --arm does not release it. Run this in a terminal, and type arm when asked."
                : "the cars were not armed, and stay stopped. Type arm when asked, or for a single run in a script add --arm."
        );
    }

    /// <summary>Checks the lab. While someone can see the faults on a page, it waits for them to be mended.</summary>
    private async Task<Dictionary<string, BodyState>> InspectAsync(CancellationToken stop)
    {
        for (var isFirst = true; ; isFirst = false)
        {
            var inspection = await lab.InspectAsync(knowsVehicles: true, clearance: 0, stop);
            ImmutableArray<Problem> faults =
            [
                .. inspection.Faults.Select(fault => new Problem(new SourceLocation(file), fault.Text)),
            ];

            // Whoever mends a fault may be among the cars when it clears, so they must be armed again, also with --arm.
            if (lab.HasPage && !(isFirst && faults.IsEmpty) && !lab.Run.Lab.Cars.IsEmpty)
                lab.HardwareInterface.Disarm();
            if (faults.IsEmpty)
                return inspection.Places;
            if (!lab.HasPage)
                throw new BadInputException(faults);
            if (!isFirst)
                continue;

            dashboard?.Lab?.Phase = LabPhase.Checking;
            ui.Report(faults);
            ui.ShowMessage("The checks are repeated until they pass. Ctrl-C gives up.");
        }
    }

    private async Task<Dictionary<string, BodyState>> DriveAsync(StartMarks marks, Scenario leg, CancellationToken stop)
    {
        dashboard?.Lab?.Phase = LabPhase.Driving;
        using var endLeg = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var display = ui.CreateProgressDisplay(leg, "driving", leg.LastTick, drawFloor: false);
        var options = new RunOptions
        {
            Behaviours = marks.Behaviours,
            Watch = (frame, _) =>
            {
                display.Note(frame);
                if (
                    _prompt.MustAskAgain || (frame.Notes.Troubles.All(trouble => trouble.IsWarning) && marks.EndLeg(frame.States))
                )
                {
                    endLeg.Cancel();
                }
            },
        };
        options = lab.PrepareToDrive(leg, options, isTrial: false, display);
        var summary = await display.WhileAsync(() => drives.RunAsync(leg, options, endLeg.Token));
        stop.ThrowIfCancellationRequested();
        var fault = summary switch
        {
            { Reason: { } reason } => reason.TrimEnd('.'),
            { Tally.Contacts: > 0 } => "a car touched something. Check the radii and max_accel",
            { Outcome: Outcome.Stopped } when !endLeg.IsCancellationRequested => "the emergency stop stayed latched",
            _ => null,
        };
        return fault is null ? await InspectAsync(stop) : throw Failure(fault);
    }

    private DeviceException Failure(string cause) =>
        new(
            $"the cars did not reach their start marks: {cause}. They were stopped, and no trial was run.{(drives.Files.IsEmpty ? "" : $" The drive is recorded in {drives.Folder}.")}"
        );
}
