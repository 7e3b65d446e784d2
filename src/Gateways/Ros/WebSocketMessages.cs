using System.Buffers;
using System.Net.WebSockets;
using System.Runtime.CompilerServices;

namespace SwarmActors.Gateways.Ros;

/// <summary>Reads whole messages from a WebSocket.</summary>
public static class WebSocketMessages
{
    /// <summary>Each message in one piece, until the peer closes.</summary>
    /// <exception cref="InvalidDataException">One has more bytes than <paramref name="longest"/>.</exception>
    public static async IAsyncEnumerable<byte[]> MessagesAsync(
        this WebSocket socket,
        int longest,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        for (var message = new ArrayBufferWriter<byte>(); message.WrittenCount <= longest;)
        {
            var read = await socket.ReceiveAsync(message.GetMemory(4096), cancel);
            if (read.MessageType == WebSocketMessageType.Close)
                yield break;

            message.Advance(read.Count);
            if (!read.EndOfMessage)
                continue;

            yield return message.WrittenSpan.ToArray();
            message.ResetWrittenCount();
        }

        throw new InvalidDataException($"a message is over {longest >> 20} MB long");
    }
}
