using SwarmActors.Core.Acts;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Viewing;
using SwarmActors.Dashboard.Views;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Writing;

namespace SwarmActors.Dashboard.Live;

/// <summary>Sends a live run to one open page, and handles that page's requests.</summary>
internal sealed class LiveViewer(LiveDashboard dashboard, TimeProvider time) : DashboardViewer(time)
{
    private int _lastSentTick;

    public override IReadOnlyList<byte[]> Update() =>
        dashboard.Session is { Snapshot: var snapshot } session
            ? BuildUpdate(
                session,
                snapshot,
                past: null,
                () => SceneOf(session.Permissions, snapshot),
                () => StatusView.Of(snapshot, Selected, dashboard.Nodes(), StatusOf(session, snapshot))
            )
            : [IViewer.Idle];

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
            : dashboard.Session is { } session ? Handle(request, session)
            : null;
        if (notice is not null)
            Notify(notice);
    }

    private static object SceneOf(DashboardPermissions permissions, RunSnapshot snapshot) =>
        new
        {
            Mode = "live",
            IsOwned = permissions.AllowsRunControl,
            BuiltIns = BuiltInScenarios.Names,
            Behaviours = SceneView.Catalogue(permissions.Behaviours),
            Faults = Vetting
                .Injectable.Where(kind => permissions.AllowsFaults && !(kind.IsOfPoses() && snapshot.Scenario.Sensing is null))
                .Select(kind => kind.Name()),
        };

    private object StatusOf(LiveSession session, RunSnapshot snapshot)
    {
        var notes = snapshot.Frame.Notes;
        var latency = session.LongestLatency(after: _lastSentTick, upTo: snapshot.Frame.Tick);
        _lastSentTick = snapshot.Frame.Tick;
        return new
        {
            State = session.Ending is not null ? "ended"
            : !session.HasBegun ? "starting"
            : notes.Circumstances.Stop ? "ending"
            : session.IsPaused ? "paused"
            : "running",
            session.Ending,
            IsStopped = dashboard.IsDisarmed,
            Stops = dashboard.StopPresses,
            Latency = latency,
            session.Log,
        };
    }

    /// <summary>Returns a notice for the page, or null.</summary>
    private string? Handle(PageRequest request, LiveSession session)
    {
        switch (request.Do)
        {
            case "pause" or "play" or "reset" or "open" when !session.Permissions.AllowsRunControl:
                return "Only a simulation that was started with --ui can be paused, reset or replaced.";
            case "pause" or "play":
                session.IsPaused = request.Do == "pause";
                return null;
            case "open" when !BuiltInScenarios.Names.Contains(request.Name ?? ""):
                return "There is no such built-in.";
            case "reset" or "open":
                dashboard.RequestNewRun(request.Do == "open" ? request.Name : null);
                return null;
            case "save":
                return Save(session);
            default:
                var (act, notice) = PageActParser.Read(request, session.Snapshot, session.Permissions);
                if (act is not null)
                    session.Enqueue(act, Notify);

                return notice;
        }
    }

    // The page downloads the set-up: the server never writes a file at a page's request.
    private string? Save(LiveSession session)
    {
        var snapshot = session.Snapshot;
        var behaviours = session.Permissions.Behaviours;
        var map = session.Permissions.Map;
        var text = new SetUpWriter(
            snapshot.Scenario with
            {
                Duration = session.InitialScenario.Duration,
                UntilArrived = session.InitialScenario.UntilArrived,
            },
            snapshot.Frame,
            snapshot.Progress,
            behaviours
        ).Write(map);
        QueueMessage(
            PageJson.Of(
                new
                {
                    type = "file",
                    snapshot.Scenario.Name,
                    text,
                }
            )
        );
        try
        {
            new ScenarioSource("the file", text).Load(behaviours: behaviours);
            return snapshot.Scenario.Map is not null && map is null
                ? "Saved, but without its map. Copy the map setting from the scenario."
                : null;
        }
        catch (BadInputException bad)
        {
            return $"Saved, but it will not run as it is: {bad.Problems.First(problem => !problem.IsWarning).Message}";
        }
    }
}
