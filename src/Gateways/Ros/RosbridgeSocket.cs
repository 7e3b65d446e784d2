using System.Net.WebSockets;

namespace SwarmActors.Gateways.Ros;

/// <summary>One WebSocket to rosbridge, from opening until it fails.</summary>
internal static class RosbridgeSocket
{
    // The list of a large system's topics is the longest that we ask for.
    private const int LongestMessage = 1 << 22;

    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan AskEvery = TimeSpan.FromMilliseconds(250);

    /// <exception cref="DeviceException">Unless it was closed.</exception>
    public static void Run(RosbridgeClient bridge, CancellationToken closing)
    {
        var place = bridge.Spec.Place;
        using var over = CancellationTokenSource.CreateLinkedTokenSource(closing);
        using var socket = Open(bridge.Spec.Url, place, closing);
        bridge.Connect();
        Task[] both = [ReceiveLoopAsync(socket, bridge, over.Token), OnAThread(() => SendLoop(socket, bridge, over.Token))];
        var first = -1;
        while (first < 0 && !bridge.IsDead)
            first = Task.WaitAny(both, PollInterval);

        var fault =
            first < 0 ? bridge.State.Faults.FirstOrDefault()
            : both[first].Exception?.InnerException is InvalidDataException bad
                ? $"what comes from {place} is not what rosbridge sends: {bad.Message.TrimEnd('.')}. Check ros.url."
            : null;
        over.Cancel();
        Task.WhenAll(both).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        throw new DeviceException(fault ?? $"rosbridge at {place} is lost. Check that it is running, and the network.");
    }

    /// <summary>
    /// Keeps asking who publishes the emergency stop. That has a connection of its own, because rosbridge passes on nothing
    /// else from a client while it calls a service for it.
    /// </summary>
    public static void WatchStopPublishers(RosbridgeClient bridge, CancellationToken closing)
    {
        if (bridge.PublishersQuestion is null)
            return;
        using var socket = Open(bridge.Spec.Url, bridge.Spec.Place, closing);
        AskAsync().GetAwaiter().GetResult();

        async Task AskAsync()
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(closing);
            await using var answers = socket.MessagesAsync(LongestMessage, limit.Token).GetAsyncEnumerator(limit.Token);
            while (bridge.PublishersQuestion is { } question)
            {
                limit.CancelAfter(ConnectTimeout);
                await socket.SendAsync(question, WebSocketMessageType.Text, endOfMessage: true, limit.Token);
                if (!await answers.MoveNextAsync())
                    return;
                bridge.Receive(answers.Current);
                await Task.Delay(AskEvery, closing);
            }
        }
    }

    private static ClientWebSocket Open(Uri url, string place, CancellationToken closing)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        try
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(closing);
            limit.CancelAfter(ConnectTimeout);
            socket.ConnectAsync(url, limit.Token).GetAwaiter().GetResult();
            return socket;
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            socket.Dispose();
            var cause = error is WebSocketException ? error.GetBaseException().Message.TrimEnd('.') : "It does not answer";
            throw new DeviceException($"rosbridge at {place} cannot be reached. {cause}. Check ros.url, and that it is running.");
        }
    }

    private static Task OnAThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static void SendLoop(WebSocket socket, RosbridgeClient bridge, CancellationToken over)
    {
        while (!over.IsCancellationRequested)
        {
            foreach (var message in bridge.Take(thenWait: true))
            {
                socket
                    .SendAsync(new ArraySegment<byte>(message), WebSocketMessageType.Text, endOfMessage: true, over)
                    .GetAwaiter()
                    .GetResult();
            }
        }
    }

    private static async Task ReceiveLoopAsync(WebSocket socket, RosbridgeClient bridge, CancellationToken over)
    {
        await foreach (var message in socket.MessagesAsync(LongestMessage, over))
            bridge.Receive(message);
    }
}
