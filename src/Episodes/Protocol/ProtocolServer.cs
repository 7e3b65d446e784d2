using SwarmActors.Core.Runs;

namespace SwarmActors.Episodes.Protocol;

/// <summary>
/// Serves a <see cref="ProtocolSession"/> over two streams. One thread reads, steps and writes, since a read from a pipe cannot be
/// cancelled. The caller's task watches for a stop and for silence, and however it ends, the episode that is under way is kept.
/// </summary>
internal sealed class ProtocolServer(ProtocolSession session, Stream input, Stream output, TimeProvider time)
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(100);

    // Held while a request is answered.
    private readonly Lock _lock = new();
    private long _answeredAt = time.GetTimestamp();
    private bool _hasAnswered;
    private bool _isClosed;

    /// <summary>For how long the controller may be silent; null for ever.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>What is added to that for its first request, since it may have to load a model.</summary>
    public TimeSpan StartUpTime { get; init; }

    /// <summary>Called at the end of the input. It returns what went wrong, if the controller should not have gone.</summary>
    public Func<string?> OnInputEnded { get; init; } = () => null;

    /// <exception cref="ControllerException">The controller has failed.</exception>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public async Task ServeAsync(CancellationToken stop)
    {
        var serving = EpisodeHost.OnOwnThread(Serve);
        try
        {
            while (await Task.WhenAny(serving, Task.Delay(CheckInterval, time, stop)) != serving)
            {
                stop.ThrowIfCancellationRequested();
                ThrowIfSilent();
            }

            if (!await serving && OnInputEnded() is { } failure)
                throw new ControllerException(failure);
            await CloseAsync(StopSource.Controller, failure: null);
        }
        catch (Exception error) when (error is ControllerException or OperationCanceledException)
        {
            await CloseAsync(StopSource.Terminal, (error as ControllerException)?.Message);
            throw;
        }
    }

    /// <returns>False if the input ended before the session was over.</returns>
    private bool Serve()
    {
        var lines = new LineReader(input);
        while (lines.Read() is { } line)
        {
            ReadOnlyMemory<byte> reply;
            lock (_lock)
            {
                if (_isClosed)
                    return true;
                reply = session.Answer(Request.Parse(line));
                _answeredAt = time.GetTimestamp();
                _hasAnswered = true;
            }

            if (!TryWrite(reply) || session.IsOver)
                break;
        }

        return session.IsOver;
    }

    private bool TryWrite(ReadOnlyMemory<byte> reply)
    {
        try
        {
            output.Write(reply.Span);
            output.Flush();
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private void ThrowIfSilent()
    {
        if (Timeout is not { } timeout || !_lock.TryEnter())
            return;

        var limit = _hasAnswered ? timeout : timeout + StartUpTime;
        var isSilent = time.GetElapsedTime(_answeredAt) > limit;
        var hint = _hasAnswered ? "" : """ begins with {"op":"reset"},""";
        _lock.Exit();
        if (isSilent)
        {
            throw new ControllerException(
                $"the controller has sent nothing for {limit.TotalSeconds:0.###} s. Check that it{hint} ends each request with a new line and flushes it, or raise --timeout"
            );
        }
    }

    private Task<bool> CloseAsync(StopSource by, string? failure) =>
        EpisodeHost.OnOwnThread(() =>
        {
            lock (_lock)
            {
                _isClosed = true;
                session.EndEpisode(by, failure);
                return true;
            }
        });
}
