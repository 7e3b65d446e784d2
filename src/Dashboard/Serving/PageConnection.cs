using System.Net.WebSockets;
using System.Text;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Dashboard.Serving;

/// <summary>
/// One page's WebSocket. The page acknowledges each update with an empty message, and gets no third while it owes two. So
/// a slow one misses frames, and nothing queues up for it anywhere.
/// </summary>
internal sealed class PageConnection(WebSocket socket, IViewer viewer, TimeProvider time)
{
    public const int LongestMessage = 2048;

    // In one second. A page sends 50 acknowledgements, and at most as many acts.
    public const int MostMessages = 300;

    private const int MostOwed = 2;

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan LongestGoodbye = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);

    private int _owed;

    public async Task RunAsync(CancellationToken closing)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(closing);
        using var timer = new PeriodicTimer(Period, time);
        var sending = SendAsync(timer, over.Token);
        var receiving = ReceiveAsync(over);
        await Task.WhenAny(sending, receiving);
        if (receiving.IsCompletedSuccessfully)
        {
            // A send that fails or is cancelled resets the connection, and the reason would be lost. So the last one ends first.
            timer.Dispose();
            over.CancelAfter(LongestGoodbye);
            await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await CloseAsync(await receiving, over.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await over.CancelAsync();
        await Task.WhenAll(sending, receiving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    // This also reads what is on its way, which would otherwise cause a reset too.
    private async Task CloseAsync(WebSocketCloseStatus status, CancellationToken over) =>
        await socket.CloseAsync(status, statusDescription: null, over);

    private async Task SendAsync(PeriodicTimer timer, CancellationToken over)
    {
        while (await timer.WaitForNextTickAsync(over))
        {
            if (Volatile.Read(ref _owed) >= MostOwed || viewer.Update() is not [_, ..] update)
                continue;

            Interlocked.Increment(ref _owed);
            foreach (var packet in update)
            {
                await socket.SendAsync(
                    packet,
                    packet[0] == '{' ? WebSocketMessageType.Text : WebSocketMessageType.Binary,
                    endOfMessage: true,
                    over
                );
            }
        }
    }

    /// <summary>Gives the reason to close.</summary>
    private async Task<WebSocketCloseStatus> ReceiveAsync(CancellationTokenSource over)
    {
        var buffer = new byte[LongestMessage + 1];
        var since = time.GetTimestamp();
        var count = 0;
        for (var length = 0; ;)
        {
            over.CancelAfter(LongestSilence);
            var read = await socket.ReceiveAsync(buffer.AsMemory(length), over.Token);
            (since, count) = time.GetElapsedTime(since).TotalSeconds >= 1 ? (time.GetTimestamp(), 1) : (since, count + 1);
            length += read.Count;
            var end =
                read.MessageType == WebSocketMessageType.Close ? WebSocketCloseStatus.NormalClosure
                : length > LongestMessage ? WebSocketCloseStatus.MessageTooBig
                : count > MostMessages ? WebSocketCloseStatus.PolicyViolation
                : (WebSocketCloseStatus?)null;
            if (end is { } status)
                return status;

            if (!read.EndOfMessage)
                continue;

            if (length > 0)
                viewer.Hear(Encoding.UTF8.GetString(buffer, 0, length));
            else if (Volatile.Read(ref _owed) > 0)
                Interlocked.Decrement(ref _owed);

            length = 0;
        }
    }
}
