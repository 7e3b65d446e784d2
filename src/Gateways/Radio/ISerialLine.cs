namespace SwarmActors.Gateways.Radio;

/// <summary>A serial line. Once a call has thrown, it is only to be disposed.</summary>
public interface ISerialLine : IDisposable
{
    /// <summary>Waits a moment for bytes, and gives how many came.</summary>
    /// <exception cref="IOException">The line is gone.</exception>
    int Read(byte[] buffer);

    /// <summary>Never waits for the line.</summary>
    /// <exception cref="IOException">The line is gone, or takes no more.</exception>
    void Write(byte[] bytes);
}
