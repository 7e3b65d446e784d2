using SwarmActors.Core.Labs;

namespace SwarmActors.VirtualLab.Room;

/// <summary>A car's chip with its real firmware and its motors, in an emulator. It takes the place of a <see cref="VirtualCar"/>'s model of them.</summary>
internal interface ICarChip
{
    /// <summary>Is raised with the bytes that it writes to its XBee.</summary>
    event Action<byte[]>? Wrote;

    /// <summary>Queues bytes from its XBee.</summary>
    void Receive(byte[] bytes);

    void Bump();

    /// <summary>Runs up to a time, and gives the motion of its wheels as the command that would cause it.</summary>
    CarFrame RunUntil(double seconds);
}
