using System.Net.WebSockets;
using System.Text;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Dashboard.Serving;

/// <summary>
/// One page's WebSocket. The page acknowledges each update with an empty message, and gets no third while it owes two. So
/// a slow one misses frames, and nothing queues up for it anywhere.
/// </summary>
internal sealed class Connection(WebSocket socket, IViewer viewer, TimeProvider time)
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
        Task[] both = [SendAsync(over.Token), ReceiveAsync(over)];
        await Task.WhenAny(both);
        await over.CancelAsync();
        await Task.WhenAll(both).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task SendAsync(CancellationToken over)
    {
        using var timer = new PeriodicTimer(Period, time);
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

    private async Task ReceiveAsync(CancellationTokenSource over)
    {
        var (buffer, since, count) = (new byte[LongestMessage + 1], time.GetTimestamp(), 0);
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
            {
                // This also reads what is on its way, or the reason could be lost in a reset.
                over.CancelAfter(LongestGoodbye);
                await socket.CloseAsync(status, statusDescription: null, over.Token);
                return;
            }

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
