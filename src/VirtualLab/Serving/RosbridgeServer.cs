using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Ros;
using SwarmActors.VirtualLab.Room;

namespace SwarmActors.VirtualLab.Serving;

/// <summary>
/// Stands in for rosbridge's WebSocket, for one controller at a time: the newest. Any client may ask who publishes a topic.
/// </summary>
internal sealed class RosbridgeServer : IDisposable
{
    private const int MaxMessageBytes = 1 << 24;

    private readonly VirtualRos _ros;
    private readonly Socket _listener;
    private readonly List<Client> _clients = [];
    private Client? _controller;

    public RosbridgeServer(Uri url, VirtualRos ros)
    {
        _ros = ros;
        _listener =
            url.Scheme == "ws"
                ? LoopbackListener.Listen(url.Host, url.Port, "ros.url")
                : throw new DeviceException("a virtual lab has no certificate. Begin ros.url with ws://.");
    }

    /// <summary>Forwards pending messages in both directions. It never blocks.</summary>
    public void Exchange(double now)
    {
        if (_listener.Poll(TimeSpan.Zero, SelectMode.SelectRead))
            _clients.Add(new Client(_listener.Accept()));

        foreach (var client in _clients.ToList())
        {
            if (_clients.Contains(client) && (!TryReceive(client, now) || client.IsGone))
                Drop(client);
        }

        _controller?.Send(_ros.Read());
    }

    public void Dispose()
    {
        _clients.ToList().ForEach(Drop);
        _listener.Dispose();
    }

    /// <summary>Handles the client's pending messages. Returns false if one is not a rosbridge message.</summary>
    private bool TryReceive(Client client, double now)
    {
        try
        {
            while (client.Received.TryDequeue(out var message))
            {
                if (_ros.AnswerPublishers(message) is { } answer)
                {
                    client.Send([answer]);
                    continue;
                }

                if (_controller is not null && _controller != client)
                    Drop(_controller);
                _controller = client;
                _ros.Write(message, now);
            }

            return true;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or NullReferenceException)
        {
            return false;
        }
    }

    private void Drop(Client client)
    {
        client.Dispose();
        _clients.Remove(client);
        if (client != _controller)
            return;
        _controller = null;
        _ros.Disconnect();
    }

    private sealed class Client : IDisposable
    {
        private readonly NetworkStream _stream;
        private readonly Task _receiving;
        private volatile WebSocket? _socket;
        private Task _sending = Task.CompletedTask;

        public Client(Socket socket)
        {
            socket.NoDelay = true;
            _stream = new NetworkStream(socket, ownsSocket: true);
            _receiving = ReceiveLoopAsync();
        }

        public ConcurrentQueue<byte[]> Received { get; } = [];

        public bool IsGone => _receiving.IsCompleted && Received.IsEmpty;

        public void Send(List<byte[]> messages) =>
            _sending = messages.Count == 0 ? _sending : SendInOrderAsync(_sending, messages);

        public void Dispose()
        {
            _socket?.Dispose();
            _stream.Dispose();
        }

        [SuppressMessage("Security", "CA5350", Justification = "RFC 6455 prescribes it, and nothing is secret.")]
        private static string AcceptKey(string key) =>
            Convert.ToBase64String(SHA1.HashData(Encoding.ASCII.GetBytes($"{key}258EAFA5-E914-47DA-95CA-C5AB0DC85B11")));

        private async Task SendInOrderAsync(Task earlier, List<byte[]> messages)
        {
            await earlier;
            foreach (var message in messages)
                await _socket!.SendAsync(message, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
        }

        private async Task ReceiveLoopAsync()
        {
            var key = "";
            using var request = new StreamReader(_stream, leaveOpen: true);
            while (await request.ReadLineAsync() is [_, ..] line)
            {
                key =
                    line.Split(':') is [var name, var value]
                    && name.Equals("Sec-WebSocket-Key", StringComparison.OrdinalIgnoreCase)
                        ? value.Trim()
                        : key;
            }

            await _stream.WriteAsync(
                Encoding.ASCII.GetBytes(
                    $"HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: {AcceptKey(key)}\r\n\r\n"
                )
            );
            _socket = WebSocket.CreateFromStream(_stream, new WebSocketCreationOptions { IsServer = true });
            await foreach (var message in _socket.MessagesAsync(MaxMessageBytes, CancellationToken.None))
                Received.Enqueue(message);
        }
    }
}
