using System.Collections.Concurrent;
using System.Net.WebSockets;
using SwarmActors.Core.Runs;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Ros;

namespace SwarmActors.Episodes.Ros;

/// <summary>Connects a <see cref="RosEpisodeSession"/> to a WebSocket and to the wall clock.</summary>
internal static class RosEpisodeRunner
{
    private const int MaxQueuedMessages = 1000;

    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(10);

    /// <summary>Blocks until the episode has ended. A lost server or a bad command fails it, and what there is of it is kept.</summary>
    /// <param name="say">Is given what the operator should know meanwhile.</param>
    /// <exception cref="DeviceException">The server cannot be reached. Nothing has been written.</exception>
    public static Episode Run(
        EpisodeHost host,
        EpisodePlan plan,
        RosSettings settings,
        Action<string> say,
        CancellationToken stop
    )
    {
        using var socket = RosbridgeSocket.Open(settings.Url, settings.Place, stop, setting: "--url");
        using var episode = host.Begin(plan);
        using var received = new BlockingCollection<byte[]>(MaxQueuedMessages);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var receiving = Task.Run(() => ReceiveAsync(socket, received, ended.Token), CancellationToken.None);
        try
        {
            Exchange(episode, new RosEpisodeSession(episode, settings), socket, received, say, stop);
        }
        catch (Exception error)
            when (error is ControllerException or DeviceException or WebSocketException or OperationCanceledException)
        {
            var lost = $"rosbridge at {settings.Place} is lost. Check that it is running, and the network";
            episode.End(
                StopSource.Terminal,
                stop.IsCancellationRequested ? null
                    : error is ControllerException or DeviceException ? error.Message.TrimEnd('.')
                    : lost
            );
        }
        finally
        {
            ended.Cancel();
            receiving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        return episode;
    }

    private static void Exchange(
        Episode episode,
        RosEpisodeSession session,
        WebSocket socket,
        BlockingCollection<byte[]> received,
        Action<string> say,
        CancellationToken stop
    )
    {
        var time = TimeProvider.System;
        var start = time.GetTimestamp();
        string? said = null;
        while (episode.Result is null)
        {
            if (received.TryTake(out var message, (int)Math.Ceiling(Math.Max(0, session.NextAt - Now()) * 1000), stop))
                session.Receive(message, Now());
            else if (received.IsCompleted)
                throw new WebSocketException();

            using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stop);
            timeout.CancelAfter(SendTimeout);
            foreach (var bytes in session.Advance(Now()))
            {
                socket
                    .SendAsync(new ArraySegment<byte>(bytes), WebSocketMessageType.Text, endOfMessage: true, timeout.Token)
                    .GetAwaiter()
                    .GetResult();
            }

            if (session.Status != said)
                say(said = session.Status);
        }

        double Now() => time.GetElapsedTime(start).TotalSeconds;
    }

    private static async Task ReceiveAsync(WebSocket socket, BlockingCollection<byte[]> received, CancellationToken ended)
    {
        try
        {
            await foreach (var message in socket.MessagesAsync(RosbridgeSocket.MaxMessageBytes, ended))
                received.Add(message, ended);
        }
        finally
        {
            received.CompleteAdding();
        }
    }
}
