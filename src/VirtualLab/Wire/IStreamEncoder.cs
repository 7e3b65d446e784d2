using SwarmActors.VirtualLab.Room;

namespace SwarmActors.VirtualLab.Wire;

/// <summary>The server's side of one connection to a tracker, without the connection.</summary>
public interface IStreamEncoder
{
    /// <summary>What the server says first. It then waits for the client to speak.</summary>
    byte[] Greeting();

    /// <summary>The first frame also introduces the subjects.</summary>
    byte[] Frame(uint frame, IReadOnlyList<CapturedPose> shots);
}
