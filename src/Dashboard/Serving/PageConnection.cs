using System.Net.WebSockets;
using System.Text;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Dashboard.Serving;

/// <summary>
/// One page's WebSocket. The page acknowledges each update with an empty message, and nothing is sent while two are
/// unacknowledged. So a slow page skips frames, and no backlog builds up.
/// </summary>
internal sealed class PageConnection(WebSocket socket, IViewer viewer, int maxMessageBytes, TimeProvider time)
{
    // A page sends 50 acknowledgements a second, and at most as many acts.
    public const int MaxMessagesPerSecond = 300;

    private const int MaxUnacknowledged = 2;

    private static readonly TimeSpan UpdatePeriod = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ReceiveTimeout = TimeSpan.FromSeconds(30);

    private int _unacknowledged;

    public async Task RunAsync(CancellationToken closing)
    {
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(closing);
        using var timer = new PeriodicTimer(UpdatePeriod, time);
        var sending = SendAsync(timer, cancel.Token);
        var receiving = ReceiveAsync(cancel);
        await Task.WhenAny(sending, receiving);
        if (receiving.IsCompletedSuccessfully)
        {
            // A failed or cancelled send resets the connection, which would lose the close status. So let the last send finish
            // first.
            timer.Dispose();
            cancel.CancelAfter(CloseTimeout);
            await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await CloseAsync(await receiving, cancel.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await cancel.CancelAsync();
        await Task.WhenAll(sending, receiving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    // Closing also drains incoming messages. Left unread, they would reset the connection too.
    private async Task CloseAsync(WebSocketCloseStatus status, CancellationToken cancel) =>
        await socket.CloseAsync(status, statusDescription: null, cancel);

    private async Task SendAsync(PeriodicTimer timer, CancellationToken cancel)
    {
        while (await timer.WaitForNextTickAsync(cancel))
        {
            if (Volatile.Read(ref _unacknowledged) >= MaxUnacknowledged || viewer.Update() is not [_, ..] update)
                continue;

            Interlocked.Increment(ref _unacknowledged);
            foreach (var packet in update)
            {
                await socket.SendAsync(
                    packet,
                    packet[0] == '{' ? WebSocketMessageType.Text : WebSocketMessageType.Binary,
                    endOfMessage: true,
                    cancel
                );
            }
        }
    }

    /// <summary>Receives until the connection has to be closed, and returns the close status.</summary>
    private async Task<WebSocketCloseStatus> ReceiveAsync(CancellationTokenSource cancel)
    {
        var buffer = new byte[maxMessageBytes + 1];
        var windowStart = time.GetTimestamp();
        var messagesInWindow = 0;
        var length = 0;
        while (true)
        {
            cancel.CancelAfter(ReceiveTimeout);
            var read = await socket.ReceiveAsync(buffer.AsMemory(length), cancel.Token);
            if (time.GetElapsedTime(windowStart).TotalSeconds >= 1)
            {
                windowStart = time.GetTimestamp();
                messagesInWindow = 0;
            }

            messagesInWindow++;
            length += read.Count;
            var closeStatus =
                read.MessageType == WebSocketMessageType.Close ? WebSocketCloseStatus.NormalClosure
                : length > maxMessageBytes ? WebSocketCloseStatus.MessageTooBig
                : messagesInWindow > MaxMessagesPerSecond ? WebSocketCloseStatus.PolicyViolation
                : (WebSocketCloseStatus?)null;
            if (closeStatus is { } status)
                return status;

            if (!read.EndOfMessage)
                continue;

            if (length > 0)
                viewer.Hear(Encoding.UTF8.GetString(buffer, 0, length));
            else if (Volatile.Read(ref _unacknowledged) > 0)
                Interlocked.Decrement(ref _unacknowledged);

            length = 0;
        }
    }
}
