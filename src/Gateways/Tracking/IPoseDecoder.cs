using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Tracking;

/// <summary>
/// The client side of a tracker's protocol, for one connection. It does no I/O. A new tracker needs one of these, a
/// <c>TrackerProtocol</c> with its scheme in <c>TrackerSource.Conventions</c>, and a case in <see cref="TrackerFeed"/>.
/// </summary>
public interface IPoseDecoder
{
    /// <summary>Takes the next bytes, cut anywhere, and adds the poses that they complete.</summary>
    /// <exception cref="InvalidDataException">The bytes are not this protocol. The connection must then be closed.</exception>
    void Read(ReadOnlySpan<byte> bytes, List<RawPose> poses);

    /// <summary>What is to be sent to the server now; usually nothing.</summary>
    byte[] TakeReply();
}
