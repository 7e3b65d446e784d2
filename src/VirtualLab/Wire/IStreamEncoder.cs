using SwarmActors.VirtualLab.Room;

namespace SwarmActors.VirtualLab.Wire;

/// <summary>The server side of a tracker's protocol, for one connection. It does no I/O.</summary>
public interface IStreamEncoder
{
    /// <summary>The bytes that the server sends first. It then waits for the client to send something.</summary>
    byte[] Greeting();

    /// <summary>Encodes a frame. The first frame also describes the subjects.</summary>
    byte[] Frame(uint frame, IReadOnlyList<CapturedPose> poses);
}
