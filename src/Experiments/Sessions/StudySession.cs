using SwarmActors.Core.Runs;
using SwarmActors.Dashboard.Live;
using SwarmActors.Experiments.Markers;
using SwarmActors.Experiments.Planning;
using SwarmActors.Experiments.Records;
using SwarmActors.Gateways;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials;
using SwarmActors.Trials.Files;
using SwarmActors.Trials.Operators;
using SwarmActors.Trials.Reports;

namespace SwarmActors.Experiments.Sessions;

/// <summary>What the sessions of one command share.</summary>
/// <param name="Version">Of the protocol.</param>
internal sealed record SessionSettings(
    StudyScenarios Scenarios,
    StudyFolder Folder,
    int Version,
    MarkerOutlets Outlets,
    IOperatorUi Ui
);

/// <summary>Takes one participant from trial to trial, with a lab's devices open throughout.</summary>
internal sealed class StudySession : IAsyncDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    private readonly SessionSettings _settings;
    private readonly SessionProgress _progress;
    private readonly TrialSequence _trials;
    private readonly OperatorPage? _page;

    public StudySession(SessionSettings settings, Participant who, bool hasPage)
    {
        _settings = settings;
        _progress = new SessionProgress(settings.Folder, settings.Scenarios.Protocol, who);
        _trials = new TrialSequence(
            settings.Scenarios.PlanOf(who, ShownTrial, path: null, hasPage),
            new TrialSettings(),
            settings.Ui
        );
        _page = hasPage ? new OperatorPage(_progress) : null;
        Dashboard.Study = _page;
    }

    public LiveDashboard Dashboard => _trials.Dashboard;

    public SessionProgress Progress => _progress;

    /// <summary>Whether a trial of this session failed, or had a contact that was a car's fault.</summary>
    public bool HasFailed { get; private set; }

    private TrialStep ShownTrial => _progress.NextTrial ?? _progress.Trials[^1];

    /// <summary>Returns when all is done, or when it is stopped.</summary>
    /// <param name="onTrial">Gets each trial's result as soon as it has ended.</param>
    /// <param name="participantPage">Where that is served, if it is.</param>
    public async Task RunAsync(Action<TrialStep, TrialEnded> onTrial, Uri? participantPage, CancellationToken stop)
    {
        RecoverLastAttempt();
        _page?.ParticipantPage = participantPage;
        try
        {
            if (_page is not null)
                _trials.Preview(_settings.Scenarios.PlanOf(_progress.Who, ShownTrial, path: null, isRealTime: true));
            while (
                !stop.IsCancellationRequested
                && (_page is null ? _progress.NextTrial : await AwaitOperatorAsync(_page, stop)) is { } trial
            )
            {
                if (await TryTrialAsync(trial, stop) is { } ended)
                    onTrial(trial, ended);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // All that has happened is in the log.
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _trials.DisposeAsync();
        _progress.Dispose();
    }

    // The program may have died after a run's file was finished, and before that was logged.
    private void RecoverLastAttempt()
    {
        if (
            _progress.Record.Attempts is not [.., { End: null, Begin: var begun }]
            || _settings.Folder.FileOf(_progress.Who, begun.File) is var path && !File.Exists(path)
        )
        {
            return;
        }

        try
        {
            using var run = RecordedRun.Open(path);
            if (!run.IsCutShort && run.Summary.Outcome != Outcome.Stopped)
            {
                _progress.Add(TrialValidity.Judge(run, begun, _settings.Scenarios.Protocol.Validity));
                return;
            }
        }
        catch (RunFileException)
        {
            // It died before the run's start was stored.
        }

        if (_progress.NextTrial?.Number == begun.Trial)
        {
            _settings.Ui.ShowMessage(
                $"Trial {begun.Trial} of {_progress.Who.Id} was cut short, so it is run again. {path} is kept."
            );
        }
    }

    /// <summary>Null when all is done and nobody is there to change that.</summary>
    private async Task<TrialStep?> AwaitOperatorAsync(OperatorPage page, CancellationToken stop)
    {
        while (page.BegunTrial is null && (_progress.Next is not null || _settings.Ui.IsAttended || Dashboard.IsInUse))
            await Task.Delay(PollInterval, stop);
        return page.BegunTrial;
    }

    /// <returns>Null if no trial was run.</returns>
    private async Task<TrialEnded?> TryTrialAsync(TrialStep trial, CancellationToken stop)
    {
        using var end = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Dashboard.EndRequested += OnEnd;
        _page?.CalledOff += OnEnd;
        try
        {
            if (_page?.IsCalledOff == true)
                return null;

            Dashboard.Lab?.Phase = LabPhase.Checking;
            var ended = await RunTrialAsync(trial, end.Token);
            if (ended.WasStopped && (stop.IsCancellationRequested || _page?.IsCalledOff == true))
                _progress.Add(new TrialRepeated(trial.Number, "it was interrupted"));
            return ended.Result;
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            Dashboard.Lab?.Phase = LabPhase.Checking;
            return null;
        }
        catch (Exception error)
            when (error is DeviceException or BadInputException && Dashboard is { Lab: { } lab, IsInUse: true })
        {
            lab.Failure = error.Message;
            lab.Phase = LabPhase.Failed;
            _settings.Ui.ShowMessage(error.Message);
            return null;
        }
        finally
        {
            Dashboard.EndRequested -= OnEnd;
            _page?.CalledOff -= OnEnd;
            _page?.NoteTrialOver();
        }

        void OnEnd() => _ = end.CancelAsync();
    }

    private async Task<(TrialEnded Result, bool WasStopped)> RunTrialAsync(TrialStep trial, CancellationToken stop)
    {
        var path = OutputFile.FreeAfter(
            _settings.Folder.FileOf(_progress.Who, $"{trial.Number:00}-{OutputFile.SafeName(trial.Condition.Name)}.db")
        );
        var begun = new TrialBegun(
            trial.Number,
            trial.Condition.Name,
            trial.Condition.Choice.Scenario,
            trial.Seed,
            Path.GetFileName(path),
            _settings.Version
        );
        var plan = _settings.Scenarios.PlanOf(_progress.Who, trial, path, isRealTime: _page is not null);
        _progress.Add(begun);
        if (plan.Start.RealTime)
        {
            _settings.Ui.ShowMessage(
                $"{_progress.Who.Id}, trial {trial.Number} of {_progress.Trials.Length}: {trial.Condition.Name}"
            );
        }

        RunReport report;
        await using (var markers = new TrialMarkers(_progress.Who, begun, _settings.Outlets, Publish))
        {
            report = await _trials.RunOneAsync(
                plan with
                {
                    Watch = (frame, current) =>
                    {
                        markers.Note(frame, current);
                        _page?.NoteTrialRunning();
                    },
                },
                hasPage: _page is not null,
                stop
            );
            markers.NoteEnd(report.Summary.Outcome);
        }

        HasFailed |= report.HasFailed;
        using var run = RecordedRun.Open(path);
        var ended = TrialValidity.Judge(run, begun, _settings.Scenarios.Protocol.Validity);
        _progress.Add(ended);
        return (ended, report.Summary.Outcome == Outcome.Stopped);
    }

    private void Publish(MarkerSent marker)
    {
        _trials.PublishEvent(StudyLog.JsonOf(marker));
        _progress.Add(marker);
    }
}
