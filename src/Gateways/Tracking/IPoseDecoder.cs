using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Tracking;

/// <summary>The client's side of one connection to a tracker, without the connection.</summary>
public interface IPoseDecoder
{
    /// <summary>Takes the next bytes, cut anywhere, and adds the poses that they complete.</summary>
    /// <exception cref="InvalidDataException">They are not this protocol. The connection is then of no more use.</exception>
    void Read(ReadOnlySpan<byte> bytes, List<RawPose> poses);

    /// <summary>What is to be sent to the server now; usually nothing.</summary>
    byte[] TakeReply();
}
