namespace SwarmActors.Gateways.Radio;

/// <summary>A serial line. Once a call has thrown, it is only to be disposed.</summary>
public interface ISerialLine : IDisposable
{
    /// <summary>Waits briefly for bytes, and returns how many were read.</summary>
    /// <exception cref="IOException">The line is gone.</exception>
    int Read(byte[] buffer);

    /// <summary>Never blocks.</summary>
    /// <exception cref="IOException">The line is gone, or its buffer is full.</exception>
    void Write(byte[] bytes);
}
