using SwarmActors.Core.Controllers;
using SwarmActors.Core.Runs;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Episodes.Protocol;

/// <summary>Answers one controller's requests. It has no stream and no clock.</summary>
/// <param name="suggester">A built-in controller whose command is added to each reply, if one is wanted.</param>
internal sealed class ProtocolSession(
    EpisodeHost host,
    IEpisodeSource source,
    ControllerModel? suggester = null,
    bool packsScan = false
) : IDisposable
{
    private readonly ReplyWriter _replies = new(packsScan);
    private Episode? _episode;
    private IChairController? _suggester;

    /// <summary>Whether the controller has said <c>close</c>, or there are no more episodes.</summary>
    public bool IsOver { get; private set; }

    /// <summary>The reply, which is empty if the request was a reset and there are no more episodes.</summary>
    /// <exception cref="ControllerException">The request is bad, and the source is strict.</exception>
    public ReadOnlyMemory<byte> Answer(Request request)
    {
        switch (request)
        {
            case Request.Invalid(var error):
                return Refuse(error);
            case Request.Reset when source.IsStrict && _episode is { Result: null }:
                return Refuse("reset came before the episode was done. Here every episode must be finished.");
            case Request.Reset(var seed):
                return Reset(seed);
            case Request.Step when _episode is not { Result: null }:
                return Refuse(
                    $"{(_episode is null ? "no episode has begun" : "the episode is done")}. Send {{\"op\":\"reset\"}} first."
                );
            case Request.Step({ Sideways: not 0 }) when !_episode.Scenario.ChairLimits.IsHolonomic:
                return Refuse("sideways is not 0, but this wheelchair cannot move sideways. Leave it out.");
            case Request.Step(var command):
                _episode.Step(command);
                return StateOf(_episode);
            case Request.Describe:
                return _replies.Description(_episode?.Plan ?? source.First);
            default:
                IsOver = true;
                EndEpisode(StopSource.Controller);
                return _replies.Empty();
        }
    }

    /// <summary>Ends the episode that is under way, if one is, and keeps it.</summary>
    public void EndEpisode(StopSource by, string? failure = null)
    {
        if (_episode is not { Result: null } episode)
            return;

        episode.End(by, failure);
        source.OnEnded(episode);
    }

    public void Dispose()
    {
        _episode?.Dispose();
        _replies.Dispose();
    }

    private ReadOnlyMemory<byte> Reset(long? seed)
    {
        EpisodePlan? plan;
        try
        {
            plan = source.Next(seed);
        }
        catch (BadInputException bad)
        {
            return Refuse($"the scenario cannot be set up with this seed: {bad.Problems.First(problem => !problem.IsWarning)}");
        }

        IsOver = plan is null;
        if (plan is null)
            return default;

        EndEpisode(StopSource.Controller);
        _episode?.Dispose();
        _episode = host.Begin(plan);
        _suggester = suggester?.Create(plan.Scenario);
        return StateOf(_episode);
    }

    private ReadOnlyMemory<byte> StateOf(Episode episode)
    {
        if (episode.Result is not null)
            source.OnEnded(episode);

        var suggestion = _suggester?.Decide(episode.Observation);
        return _replies.State(episode, suggestion is { } command ? episode.Scenario.ChairLimits.Limit(command) : null);
    }

    private ReadOnlyMemory<byte> Refuse(string error) =>
        source.IsStrict
            ? throw new ControllerException($"the controller made a bad request: {error.TrimEnd('.')}")
            : _replies.Error(error);
}
