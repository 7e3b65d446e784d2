using System.Threading.Channels;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Experiments.Planning;
using SwarmActors.Experiments.Records;

namespace SwarmActors.Experiments.Markers;

/// <summary>Finds a trial's markers in its frames. Each is stamped in its tick, and sent and logged on other threads.</summary>
internal sealed class TrialMarkers : IAsyncDisposable
{
    private readonly Channel<MarkerSent> _queue = Channel.CreateUnbounded<MarkerSent>();
    private readonly HashSet<int> _haveMet = [];
    private readonly MarkerOutlets _outlets;
    private readonly MarkerSent _template;
    private readonly Task _sending;
    private MarkerSent? _now;
    private bool _wasDisarmed;

    /// <param name="onSent">It may block.</param>
    public TrialMarkers(Participant who, TrialBegun trial, MarkerOutlets outlets, Action<MarkerSent> onSent)
    {
        _outlets = outlets;
        _template = new MarkerSent("", null, who.Id, trial.Trial, trial.Condition, trial.File, T: 0, LslTime: null);
        _sending = Task.Run(async () =>
        {
            await foreach (var marker in _queue.Reader.ReadAllAsync())
            {
                outlets.Send(marker);
                onSent(marker);
            }
        });
    }

    public void Note(Frame frame, Scenario current)
    {
        _now = _template with
        {
            At = TimeProvider.System.GetUtcNow(),
            T = Math.Round(current.Rate.SecondsIn(frame.Tick), 6),
            LslTime = _outlets.LslTime,
        };
        if (frame.Tick == 0)
            Queue("trial_start", name: null);
        foreach (var (car, progress) in frame.Notes.Progress)
        {
            if (progress.HasMet && _haveMet.Add(car))
                Queue("encounter", current.Cars[car].Name);
        }

        foreach (var cue in current.Timeline.Where(entry => entry.DueAt == frame.Tick))
            Queue("cue", cue.Name);
        if (frame.Notes.IsDisarmed && !_wasDisarmed)
            Queue("emergency_stop", name: null);
        _wasDisarmed = frame.Notes.IsDisarmed;
    }

    /// <summary>The marker has the time of the last tick.</summary>
    public void NoteEnd(Outcome outcome) => Queue("trial_stop", outcome.ToString().ToLowerInvariant());

    public async ValueTask DisposeAsync()
    {
        _queue.Writer.Complete();
        await _sending;
    }

    private void Queue(string kind, string? name)
    {
        if (_now is not null)
            _queue.Writer.TryWrite(_now with { Event = kind, Name = name });
    }
}
