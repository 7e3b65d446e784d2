using SwarmActors.Core.Labs;

namespace SwarmActors.Gateways.Radio;

public static class SerialLines
{
    /// <summary>Opens a lab's radio, on its serial port or its TCP bridge.</summary>
    /// <param name="readTimeout">For how long a read waits for bytes.</param>
    public static ISerialLine Open(RadioSpec radio, TimeSpan readTimeout, CancellationToken stop) =>
        radio.TcpPort is { } port ? TcpSerialLine.Open(radio, port, readTimeout, stop) : SerialPortLine.Open(radio, readTimeout);
}
