using System.Runtime.Serialization;
using MessagePack;
using SwarmActors.Agents.Hosting;

namespace SwarmActors.Clustering.Wire;

/// <summary>MessagePack for every <see cref="IWireMessage"/>. Bytes can become only the types that are listed here.</summary>
internal static class WireFormat
{
    private static readonly MessagePackSerializerOptions Options = MessagePackSerializerOptions.Standard.WithSecurity(
        MessagePackSecurity.UntrustedData
    );

    private static readonly Dictionary<string, Type> Types = new()
    {
        ["knock"] = typeof(Knock),
        ["refused"] = typeof(Refused),
        ["welcome"] = typeof(Welcome),
        ["farewell"] = typeof(Farewell),
        ["parcel"] = typeof(Parcel),
        ["enquiry"] = typeof(Enquiry),
        ["status"] = typeof(NodeStatus),
        ["brief"] = typeof(Brief),
        ["briefed"] = typeof(Briefed),
        ["declined"] = typeof(Declined),
        ["dismiss"] = typeof(Dismiss),
        ["questions"] = typeof(Questions),
        ["answers"] = typeof(Answers),
        ["rows-wanted"] = typeof(RowsWanted),
        ["rows-given"] = typeof(RowsGiven),
        ["page-said"] = typeof(PageSaid),
        ["page-closed"] = typeof(PageClosed),
        ["update-wanted"] = typeof(UpdateWanted),
        ["update-given"] = typeof(UpdateGiven),
    };

    private static readonly Dictionary<Type, string> Manifests = Types.ToDictionary(entry => entry.Value, entry => entry.Key);

    public static string ManifestOf(object message) =>
        Manifests.GetValueOrDefault(message.GetType())
        ?? throw new SerializationException($"{message.GetType()} has no manifest.");

    public static byte[] Encode(object message) => MessagePackSerializer.Serialize(message.GetType(), message, Options);

    /// <exception cref="SerializationException">The bytes are no such message.</exception>
    public static IWireMessage Decode(ReadOnlyMemory<byte> bytes, string manifest)
    {
        try
        {
            return (Types.TryGetValue(manifest, out var type) ? MessagePackSerializer.Deserialize(type, bytes, Options) : null)
                    as IWireMessage
                ?? throw new SerializationException($"\"{manifest}\" is not a message.");
        }
        catch (MessagePackSerializationException error)
        {
            throw new SerializationException($"A \"{manifest}\" message is damaged.", error);
        }
    }
}
