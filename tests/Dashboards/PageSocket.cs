using System.Net.WebSockets;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using SwarmActors.Tests.Clusters;

namespace SwarmActors.Tests.Dashboards;

/// <summary>A page without a browser: it speaks the dashboard's protocol over a real WebSocket.</summary>
internal sealed class PageSocket : IDisposable
{
    private readonly ClientWebSocket _socket = new() { Options = { Proxy = null } };

    public TestPage Page { get; } = new();

    public static async Task<PageSocket> ConnectAsync(ToolProcess run)
    {
        await run.UntilPrintedAsync("dashboard: ");
        var page = new PageSocket();
        await page._socket.ConnectAsync(
            new Uri($"ws{Regex.Match(run.ErrorText, "http(\\S+)").Groups[1]}socket"),
            CancellationToken.None
        );
        return page;
    }

    public Task SendAsync(object request) => SendTextAsync(TestPage.Request(request));

    public Task ArmAsync() => SendAsync(new { @do = "arm", index = (int)Page.Status["more"]!["stops"]! });

    /// <summary>Takes updates until the page shows something.</summary>
    public async Task UntilAsync(Func<TestPage, bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        using var timeout = new CancellationTokenSource(TestEngine.Timeout);
        do
        {
            Assert.False(timeout.IsCancellationRequested, $"never came true: {what}\n{Page.Status}");
            await ReceiveUpdateAsync();
        } while (Page.State is null || !condition(Page));
    }

    public void Dispose() => _socket.Dispose();

    private Task SendTextAsync(string text) =>
        _socket.SendAsync(Encoding.UTF8.GetBytes(text), WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);

    private async Task ReceiveUpdateAsync()
    {
        var buffer = new byte[1 << 20];
        for (var isLast = false; !isLast;)
        {
            var length = 0;
            for (var isWhole = false; !isWhole;)
            {
                var part = await _socket.ReceiveAsync(buffer.AsMemory(length), CancellationToken.None);
                length += part.Count;
                isWhole = part.EndOfMessage;
            }

            Page.Take(buffer[..length]);
            isLast = buffer.AsSpan().StartsWith("{\"type\":\"status\""u8) || buffer.AsSpan().StartsWith("{\"type\":\"idle\""u8);
        }

        await SendTextAsync("");
    }
}
