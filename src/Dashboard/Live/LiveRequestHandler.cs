using SwarmActors.Core.Geometry;
using SwarmActors.Dashboard.Views;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Editing;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Writing;

namespace SwarmActors.Dashboard.Live;

/// <summary>Carries out a live page's requests, other than stopping and arming.</summary>
/// <param name="notify">Shows the page a notice. It may be called later, from the run's thread.</param>
/// <param name="sendFile">Gives the page a scenario's name and text to download.</param>
internal sealed class LiveRequestHandler(
    LiveDashboard dashboard,
    LiveSession session,
    Action<string> notify,
    Action<string, string> sendFile
)
{
    private readonly SetUpEditor _editor = dashboard.Editor;
    private readonly DashboardPermissions _permissions = session.Permissions;

    /// <summary>Returns a notice for the page, or null.</summary>
    public string? Handle(PageRequest request) =>
        request.Do switch
        {
            "pause" or "play" or "step" or "reset" or "open" or "edit" or "undo" or "redo" => _permissions.AllowsRunControl
                ? ControlSimulation(request)
                : "Only a simulation that was started with --ui can be paused, reset, edited or replaced.",
            "next" when dashboard.Study is { } study => study.Begin(),
            "repeat" or "skip" or "note" or "skip-questions" when dashboard.Study is { } study => study.Decide(
                request.Do,
                request.Index,
                request.Name ?? ""
            ),
            "end" or "next" => _permissions.AllowsTrialControl
                ? ControlTrial(request)
                : "Only a lab that was started with --ui can end a trial or begin the next.",
            "save" => Save(),
            _ => EditOrAct(request),
        };

    private string? ControlSimulation(PageRequest request)
    {
        switch (request.Do)
        {
            case "pause" or "play":
                _editor.IsOpen &= request.Do == "pause";
                session.IsPaused = request.Do == "pause";
                return null;
            case "step" when !_editor.IsOpen:
                session.Step();
                return null;
            case "edit":
                return OpenEditor();
            case "undo" when _editor.IsOpen:
                _editor.Undo();
                return null;
            case "redo" when _editor.IsOpen:
                _editor.Redo();
                return null;
            case "open":
                return Open(request.Name);
            case "reset":
                var notice = KeepChangesOfRun();
                _editor.IsOpen = false;
                dashboard.RequestNewRun();
                return notice;
            default:
                return null;
        }
    }

    private string? ControlTrial(PageRequest request)
    {
        if (request.Do == "next")
            return dashboard.TryRequestNextTrial() ? null : "This trial is not over yet.";
        if (!session.IsRunning)
            return "No trial is under way.";

        dashboard.RequestEnd();
        return null;
    }

    private string? Open(string? builtIn)
    {
        if (BuiltInScenarios.Find(builtIn ?? "") is not { } source)
            return "There is no such built-in.";

        var notice = KeepChangesOfRun();
        _editor.Replace(ScenarioDraft.Of(source, _permissions.Behaviours));
        if (!_editor.IsOpen)
            dashboard.RequestNewRun();
        return notice;
    }

    private string? OpenEditor()
    {
        if (_editor.Draft is null)
            return "A resumed run has no set-up to edit.";

        session.IsPaused = true;
        var notice = KeepChangesOfRun();
        _editor.IsOpen = true;
        return notice;
    }

    /// <summary>Makes in the set-up what was changed during the run. Returns a notice of what does not fit there.</summary>
    private string? KeepChangesOfRun()
    {
        var edits = session.SetUpChanges.Take(session.Snapshot, _permissions.Behaviours);
        if (edits is [] || _editor.Draft is null)
            return null;
        if (_editor.Draft.Scenario.Name != session.InitialScenario.Name)
            return $"The changes to {session.InitialScenario.Name} are not kept, since the set-up is now {_editor.Draft.Scenario.Name}.";

        var refused = edits.ConvertAll(_editor.Apply).FindAll(result => result.Draft is null);
        return refused is [var first, ..]
            ? $"{refused.Count} of the run's changes cannot be made at time zero. {first.Notice}"
            : null;
    }

    // A run that stands still could take an act only by going on, so its edits are made in the set-up.
    private string? EditOrAct(PageRequest request)
    {
        var isStill = session.IsPaused || session.Verdict is not null;
        var shown = _editor is { IsOpen: true, Draft: { } draft } ? draft.Scenario : session.Snapshot.Scenario;
        if (
            _permissions.AllowsRunControl
            && _editor.Draft is not null
            && (isStill || !PageEditParser.IsAlsoAnAct(request))
            && PageEditParser.Read(request, shown, _permissions.Behaviours) is { } edit
        )
        {
            var opening = _editor.IsOpen ? null : OpenEditor() ?? "This is the set-up at time zero.";
            return _editor.Apply(edit).Notice ?? opening;
        }

        // Letting go of a key needs no answer.
        if (isStill && request is { Do: "drive" or "control", Rotate: 0, Expand: 0 } && request.Point == Vec2.Zero)
            return null;

        var (act, notice) = PageActParser.Read(request, session.Snapshot, _permissions);
        if (act is not null)
            session.Enqueue(act, request, notify);
        return notice;
    }

    private string? Save()
    {
        if (_editor is { IsOpen: true, Draft: { } draft })
        {
            sendFile(draft.Scenario.Name, draft.Text);
            return null;
        }

        var (scenario, frame, progress, _) = session.Snapshot;
        scenario = scenario with
        {
            Duration = session.InitialScenario.Duration,
            UntilArrived = session.InitialScenario.UntilArrived,
        };
        var text = new SetUpWriter(scenario, frame, progress, _permissions.Behaviours).Write(_permissions.Map);
        sendFile(scenario.Name, text);
        try
        {
            new ScenarioSource("the file", text).Load(behaviours: _permissions.Behaviours);
            return scenario.Map is not null && _permissions.Map is null
                    ? "Saved, but without its map. Copy the map setting from the scenario."
                : _editor.Draft != session.Permissions.Draft && _editor.Draft is not null
                    ? "Saved as the run stands, without your edits to the set-up. To save those, press Edit and then Save."
                : null;
        }
        catch (BadInputException bad)
        {
            return $"Saved, but it will not run as it is: {bad.Problems.First(problem => !problem.IsWarning).Message}";
        }
    }
}
