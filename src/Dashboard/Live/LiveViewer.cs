using SwarmActors.Core.Acts;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Viewing;
using SwarmActors.Dashboard.Views;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Editing;

namespace SwarmActors.Dashboard.Live;

/// <summary>Sends one open page the live run, the lab before and after a trial, or the set-up that is being edited.</summary>
internal sealed class LiveViewer(LiveDashboard dashboard, TimeProvider time) : DashboardViewer(time)
{
    private (ScenarioDraft Draft, RunSnapshot Snapshot)? _setUp;
    private int _lastSentTick;

    public override IReadOnlyList<byte[]> Update() =>
        dashboard.Session is not { } session ? [IViewer.Idle]
        : dashboard.Editor is { IsOpen: true, Draft: { } draft } ? SetUpUpdate(session, draft)
        : RunUpdate(session);

    public override void Dispose() => dashboard.Close(this);

    protected override void Select(int? car) => dashboard.SelectCar(this, car);

    protected override void Handle(PageRequest request)
    {
        if (request.Do == "stop")
        {
            dashboard.Stop();
            return;
        }

        var notice =
            request.Do == "arm" ? dashboard.Arm(request.Index)
            : dashboard.Session is { } session ? new LiveRequestHandler(dashboard, session, Notify, SendFile).Handle(request)
            : null;
        if (notice is not null)
            Notify(notice);
    }

    // The page downloads the set-up: the server never writes a file at a page's request.
    private void SendFile(string name, string text) =>
        QueueMessage(
            PageJson.Of(
                new
                {
                    type = "file",
                    name,
                    text,
                }
            )
        );

    private List<byte[]> RunUpdate(LiveSession session)
    {
        var reading =
            dashboard.Lab?.Reading is { } newest && (!session.HasBegun || newest.Phase == LabPhase.Finished) ? newest : null;
        var snapshot = reading is null ? session.Snapshot : LabView.Overlay(session.Snapshot, reading, !dashboard.IsDisarmed);
        var state =
            session.Verdict is not null ? "ended"
            : !session.HasBegun ? "starting"
            : snapshot.Frame.Notes.Circumstances.Stop ? "ending"
            : session.IsPaused ? "paused"
            : "running";
        return BuildUpdate(
            session,
            snapshot,
            past: null,
            () => SceneOf(session.Permissions, snapshot, draft: null),
            () =>
                StatusView.Of(
                    snapshot,
                    Selected,
                    dashboard.Nodes(),
                    StatusOf(session, state),
                    reading is null ? null : LabView.Checks(reading)
                )
        );
    }

    private List<byte[]> SetUpUpdate(LiveSession session, ScenarioDraft draft)
    {
        var snapshot = (_setUp = _setUp?.Draft == draft ? _setUp : (draft, RunSnapshot.Of(draft.Scenario))).Value.Snapshot;
        return BuildUpdate(
            draft,
            snapshot,
            past: null,
            () => SceneOf(session.Permissions, snapshot, draft),
            () => StatusView.Of(snapshot, Selected, dashboard.Nodes(), StatusOf(session, "editing"))
        );
    }

    private object SceneOf(DashboardPermissions permissions, RunSnapshot snapshot, ScenarioDraft? draft) =>
        new
        {
            Mode = "live",
            IsOwned = permissions.AllowsRunControl,
            CanEdit = permissions.AllowsRunControl && dashboard.Editor.Draft is not null,
            CanEndTrial = permissions.AllowsTrialControl,
            IsEditing = draft is not null,
            Warnings = draft?.Loaded.Warnings.Select(warning => warning.Message) ?? [],
            BuiltIns = BuiltInScenarios.Names,
            Behaviours = SceneView.Catalogue(permissions.Behaviours),
            Faults = Vetting
                .Injectable.Where(kind => permissions.AllowsFaults && !(kind.IsOfPoses() && snapshot.Scenario.Sensing is null))
                .Select(kind => kind.Name()),
        };

    private object StatusOf(LiveSession session, string state)
    {
        var tick = session.Snapshot.Frame.Tick;
        var latency = session.LongestLatency(after: _lastSentTick, upTo: tick);
        _lastSentTick = tick;
        return new
        {
            State = state,
            Ending = session.Verdict?.Headline,
            session.Verdict,
            session.File,
            IsStopped = dashboard.IsDisarmed,
            StoppedBy = dashboard.StoppedBy is not StopSource.None and var source ? source.Describe() : null,
            Stops = dashboard.StopPresses,
            Lab = dashboard.Lab is { } lab ? LabView.Status(lab, session.InitialScenario) : null,
            Study = dashboard.Study?.Status(),
            dashboard.Editor.CanUndo,
            dashboard.Editor.CanRedo,
            Latency = session.HasBegun ? latency : (double?)null,
            session.Log,
        };
    }
}
