using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;

namespace SwarmActors.Tests.Support;

internal static class Wait
{
    public static async Task UntilAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!condition())
        {
            Assert.False(timeout.IsCancellationRequested, $"never came true: {what}");
            await Task.Delay(5, CancellationToken.None);
        }
    }
}

internal static class Ports
{
    /// <summary>A loopback port that is free for UDP, or else for TCP.</summary>
    public static int Free(bool udp = false)
    {
        using var socket = new Socket(
            AddressFamily.InterNetwork,
            udp ? SocketType.Dgram : SocketType.Stream,
            ProtocolType.Unspecified
        );
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }
}

/// <summary>Tests in which devices keep their own time. They run alone, so that the others cannot starve them.</summary>
[CollectionDefinition(nameof(WallClockTests), DisableParallelization = true)]
public sealed class WallClockTests;
