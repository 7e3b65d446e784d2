using SwarmActors.Core.Acts;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;
using SwarmActors.Dashboard.Live;
using SwarmActors.Recording.Journal;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Editing;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Files;
using SwarmActors.Trials.Labs;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Trials;

/// <summary>What one trial is to run, and where it is recorded.</summary>
/// <param name="Path">Null to record nothing.</param>
public sealed record TrialPlan(RunStarted Start, BehaviourCatalogue Behaviours, string? Path, LoadedLab? Lab) : IDisposable
{
    public string? Path { get; private set; } = Path;

    /// <summary>Whether a file that is at the path may be replaced.</summary>
    public bool MayReplace { get; init; }

    /// <summary>
    /// Whether a free name is used if the path is taken. It is set for a generated path, which another run may have generated in
    /// the same second.
    /// </summary>
    public bool MayRename { get; init; }

    /// <summary>What the dashboard may do.</summary>
    public DashboardPermissions DashboardPermissions { get; init; } = new(Behaviours);

    /// <summary>Is given each frame, and the scenario with its acts applied. It is called between ticks, so it must not block.</summary>
    public Action<Frame, Scenario>? Watch { get; init; }

    /// <summary>The run to resume; null for a new trial.</summary>
    internal RecordedRun? RunToResume { get; private init; }

    /// <summary>The plan to continue a run that was cut short, in its own file.</summary>
    /// <exception cref="BadInputException">The run cannot be resumed, or not with this lab or these behaviours.</exception>
    public static TrialPlan Resuming(string path, BehaviourCatalogue behaviours, string? labPath, IOperatorUi ui)
    {
        CheckNotInUse(path);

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

            if (run.Scenario.IsEpisode)
            {
                throw new BadInputException(
                    path,
                    "this is an episode, which cannot go on without its controller. It still replays up to its end."
                );
            }

            RunFileVerifier.CheckBehavioursAreLoaded(run, behaviours);
            return new TrialPlan(run.Start, behaviours, path, LoadMatchingLab(run, labPath, ui)) { RunToResume = run };
        }
        catch
        {
            run.Dispose();
            throw;
        }
    }

    /// <summary>The next run of a dashboard session, which has a file of its own.</summary>
    /// <param name="draft">Null for the same scenario again.</param>
    /// <param name="firstPath">The path that the command was given, if any. Later runs are numbered after it.</param>
    internal TrialPlan Next(ScenarioDraft? draft, string? firstPath)
    {
        var now = TimeProvider.System.GetLocalNow();
        var loaded = draft == DashboardPermissions.Draft ? null : draft?.Loaded;
        var start = Start with { ToolVersion = ToolVersion.Text, StartedAt = now };
        start = loaded is null
            ? start
            : start with
            {
                Scenario = loaded.Scenario.WithSpares(),
                Source = draft!.Text,
                DriveDeviation = loaded.DriveDeviation,
            };
        var path =
            Path is null ? null
            : firstPath is null ? OutputFile.FreeRunPath(start.Scenario.Name, now)
            : OutputFile.FreeAfter(firstPath);
        return new TrialPlan(start, Behaviours, path, Lab)
        {
            MayRename = true,
            DashboardPermissions = loaded is null
                ? DashboardPermissions
                : DashboardPermissions with
                {
                    Draft = draft,
                    Map = loaded.Map,
                },
        };
    }

    internal JournalFile? OpenJournal() =>
        Path is null ? null
        : RunToResume is null ? CreateJournal(Path)
        : Reopen(RunToResume);

    public void Dispose() => RunToResume?.Dispose();

    private JournalFile CreateJournal(string wanted)
    {
        try
        {
            Path = MayRename ? OutputFile.FreeAfter(wanted) : wanted;
            return OutputFile.CreateJournal(Path, MayReplace);
        }
        catch (BadInputException) when (MayRename && File.Exists(Path))
        {
            return CreateJournal(wanted);
        }
    }

    private static void CheckNotInUse(string path)
    {
        if (JournalFile.IsInUse(path))
        {
            throw new BadInputException(
                path,
                "this run is being recorded or read now. Stop that process first. A recorder node releases its copy about ten seconds after the gateway has died."
            );
        }
    }

    // The file is checked again, because waiting for nodes or for a person may have taken minutes since it was read.
    private static JournalFile Reopen(RecordedRun run)
    {
        CheckNotInUse(run.Path);
        return JournalRows.Count(run.Path) == run.Extent.Events
            ? JournalFile.Reopen(run.Path)
            : throw new BadInputException(
                run.Path,
                "another process has added to this run in the meantime. Resume it again if it has not ended."
            );
    }

    private static LoadedLab? LoadMatchingLab(RecordedRun run, string? path, IOperatorUi ui)
    {
        if (run.Scenario.RealBodies.Any() != (path is not null))
        {
            throw new BadInputException(
                run.Path,
                path is null
                    ? "this run had real bodies. Add --lab with the lab file that it had."
                    : "this run was simulated, so it cannot be resumed in a lab. Leave --lab out."
            );
        }

        // The guard keeps using the limits and delays in the run's file, so the lab file must still have the same ones.
        var stored = run.Scenario.WithoutSpares();
        var lab = path is null ? null : LabLoader.Load(path, stored, ui);
        return lab is null || HaveSameLabSettings(lab.Run.Scenario, stored)
            ? lab
            : throw new BadInputException(
                lab.File.Path,
                $"this lab has other bodies, limits or delays than {run.Path} had. Give the lab file as it was then."
            );
    }

    private static bool HaveSameLabSettings(Scenario current, Scenario stored) =>
        current
            .RealBodies.Select(body => (body.Name, body.Shape))
            .SequenceEqual(stored.RealBodies.Select(body => (body.Name, body.Shape)))
        && current.Cars.Zip(stored.Cars).All(pair => IsSameVehicle(pair.First.Vehicle, pair.Second.Vehicle))
        && current.Sensing! with { Bodies = [] } == stored.Sensing! with { Bodies = [] };

    // A run from before cars had calibrations goes on without one.
    private static bool IsSameVehicle(Vehicle current, Vehicle stored) =>
        current == stored
        || (current.Calibration?.State == CalibrationState.Assumed && current with { Calibration = null } == stored);
}
