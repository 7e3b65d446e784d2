using SwarmActors.Core.Acts;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Viewing;
using SwarmActors.Dashboard.Views;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Writing;

namespace SwarmActors.Dashboard.Live;

/// <summary>One page on a live run.</summary>
internal sealed class LiveViewer(LiveDashboard dashboard, TimeProvider time) : Viewer(time)
{
    private int _tick;

    public override IReadOnlyList<byte[]> Update() =>
        dashboard.Session is { RunSnapshot: var snapshot } session
            ? Show(
                session,
                snapshot,
                past: null,
                () => SceneOf(session.DashboardPermissions, snapshot),
                () => StatusView.Of(snapshot, Selected, dashboard.Nodes(), StatusOf(session, snapshot))
            )
            : [IViewer.Idle];

    public override void Dispose() => dashboard.Close(this);

    protected override void Select(int? car) => dashboard.Watch(this, car);

    protected override void Obey(PageRequest request)
    {
        if (request.Do == "stop")
        {
            dashboard.Stop();
        }
        else if (
            (
                request.Do == "arm" ? dashboard.Arm(request.Index)
                : dashboard.Session is { } session ? Obey(request, session)
                : null
            ) is
            { } notice
        )
        {
            Tell(notice);
        }
    }

    private static object SceneOf(DashboardPermissions permissions, RunSnapshot snapshot) =>
        new
        {
            Mode = "live",
            permissions.IsOwned,
            BuiltIns = BuiltInScenarios.Names,
            Behaviours = SceneView.Catalogue(permissions.Behaviours),
            Faults = Vetting
                .Injectable.Where(kind => permissions.AllowsFaults && !(kind.IsOfPoses() && snapshot.Scenario.Sensing is null))
                .Select(kind => kind.Name()),
        };

    private object StatusOf(LiveSession session, RunSnapshot snapshot)
    {
        var notes = snapshot.Frame.Notes;
        var latency = session.LongestLatency(_tick, _tick = snapshot.Frame.Tick);
        return new
        {
            State = session.Ending is not null ? "ended"
            : !session.HasBegun ? "starting"
            : notes.Circumstances.Stop ? "ending"
            : session.IsPaused ? "paused"
            : "running",
            session.Ending,
            IsStopped = dashboard.IsDisarmed,
            dashboard.Stops,
            Latency = latency,
            session.Log,
        };
    }

    /// <summary>Gives what the page is to be told, if anything.</summary>
    private string? Obey(PageRequest request, LiveSession session)
    {
        switch (request.Do)
        {
            case "pause" or "play" or "reset" or "open" when !session.DashboardPermissions.IsOwned:
                return "Only a simulation that was started with --ui can be paused, reset or replaced.";
            case "pause" or "play":
                session.IsPaused = request.Do == "pause";
                return null;
            case "open" when !BuiltInScenarios.Names.Contains(request.Name ?? ""):
                return "There is no such built-in.";
            case "reset" or "open":
                dashboard.Replace(request.Do == "open" ? request.Name : null);
                return null;
            case "save":
                return Save(session);
            default:
                var (act, notice) = ActReader.Read(request, session.RunSnapshot, session.DashboardPermissions);
                if (act is not null)
                    session.Offer(act, Tell);

                return notice;
        }
    }

    // The page downloads it. The server writes no file for a page.
    private string? Save(LiveSession session)
    {
        var snapshot = session.RunSnapshot;
        var (behaviours, map) = (session.DashboardPermissions.Behaviours, session.DashboardPermissions.Map);
        var text = new SetUpWriter(
            snapshot.Scenario with
            {
                Duration = session.Start.Duration,
                UntilArrived = session.Start.UntilArrived,
            },
            snapshot.Frame,
            snapshot.Progress,
            behaviours
        ).Write(map);
        Post(
            Json.Of(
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
