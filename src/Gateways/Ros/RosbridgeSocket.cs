using System.Net.WebSockets;

namespace SwarmActors.Gateways.Ros;

/// <summary>One WebSocket to rosbridge, from opening until it fails.</summary>
internal static class RosbridgeSocket
{
    // The longest message expected is the topic list of a large system.
    public const int MaxMessageBytes = 1 << 22;

    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan PublishersInterval = TimeSpan.FromMilliseconds(250);

    /// <exception cref="DeviceException">Unless it was closed.</exception>
    public static void Run(RosbridgeClient client, CancellationToken closing)
    {
        var place = client.Spec.Place;
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(closing);
        using var socket = Open(client.Spec.Url, place, closing);
        client.Connect();
        Task[] loops =
        [
            ReceiveLoopAsync(socket, client, ended.Token),
            RunOnOwnThread(() => SendLoop(socket, client, ended.Token)),
        ];
        var first = -1;
        while (first < 0 && !client.IsDead)
            first = Task.WaitAny(loops, PollInterval);

        var fault =
            first < 0 ? client.State.Faults.FirstOrDefault()
            : loops[first].Exception?.InnerException is InvalidDataException invalid
                ? $"what comes from {place} is not what rosbridge sends: {invalid.Message.TrimEnd('.')}. Check ros.url."
            : null;
        ended.Cancel();
        Task.WhenAll(loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        throw new DeviceException(fault ?? $"rosbridge at {place} is lost. Check that it is running, and the network.");
    }

    /// <summary>
    /// Polls the publishers of the emergency stop's topic. It uses its own connection, because rosbridge forwards nothing else
    /// from a client while it calls a service for that client.
    /// </summary>
    public static void WatchStopPublishers(RosbridgeClient client, CancellationToken closing)
    {
        if (client.PublishersRequest is null)
            return;
        using var socket = Open(client.Spec.Url, client.Spec.Place, closing);
        PollAsync().GetAwaiter().GetResult();

        async Task PollAsync()
        {
            using var timeout = CancellationTokenSource.CreateLinkedTokenSource(closing);
            await using var responses = socket.MessagesAsync(MaxMessageBytes, timeout.Token).GetAsyncEnumerator(timeout.Token);
            while (client.PublishersRequest is { } request)
            {
                timeout.CancelAfter(ConnectTimeout);
                await socket.SendAsync(request, WebSocketMessageType.Text, endOfMessage: true, timeout.Token);
                if (!await responses.MoveNextAsync())
                    return;
                client.Receive(responses.Current);
                await Task.Delay(PublishersInterval, closing);
            }
        }
    }

    /// <param name="setting">Where the user gave the address.</param>
    /// <exception cref="DeviceException">It cannot be reached.</exception>
    public static ClientWebSocket Open(Uri url, string place, CancellationToken closing, string setting = "ros.url")
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        try
        {
            using var timeout = CancellationTokenSource.CreateLinkedTokenSource(closing);
            timeout.CancelAfter(ConnectTimeout);
            socket.ConnectAsync(url, timeout.Token).GetAwaiter().GetResult();
            return socket;
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            socket.Dispose();
            var cause = error is WebSocketException ? error.GetBaseException().Message.TrimEnd('.') : "It does not answer";
            throw new DeviceException(
                $"rosbridge at {place} cannot be reached. {cause}. Check {setting}, and that it is running."
            );
        }
    }

    private static Task RunOnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static void SendLoop(WebSocket socket, RosbridgeClient client, CancellationToken ended)
    {
        while (!ended.IsCancellationRequested)
        {
            foreach (var message in client.Take(thenWait: true))
            {
                socket
                    .SendAsync(new ArraySegment<byte>(message), WebSocketMessageType.Text, endOfMessage: true, ended)
                    .GetAwaiter()
                    .GetResult();
            }
        }
    }

    private static async Task ReceiveLoopAsync(WebSocket socket, RosbridgeClient client, CancellationToken ended)
    {
        await foreach (var message in socket.MessagesAsync(MaxMessageBytes, ended))
            client.Receive(message);
    }
}
