using System.Runtime.Serialization;
using MessagePack;
using MessagePack.Resolvers;
using SwarmActors.Clustering.Jobs;
using SwarmActors.Clustering.Leases;

namespace SwarmActors.Clustering.Wire;

/// <summary>The MessagePack encoding of every <see cref="IWireMessage"/>. Only the types listed here can be decoded.</summary>
internal static class WireFormat
{
    private static readonly MessagePackSerializerOptions Options = MessagePackSerializerOptions
        .Standard.WithSecurity(MessagePackSecurity.UntrustedData)
        .WithResolver(
            CompositeResolver.Create(
                [new BoardExcerptFormatter(), new RowFormatter<CarRequest, RequestRow>(), new RowFormatter<CarReply, ReplyRow>()],
                [StandardResolver.Instance]
            )
        );

    // The manifests are part of the protocol, so they do not follow the types' names.
    private static readonly Dictionary<string, Type> Types = new()
    {
        ["knock"] = typeof(JoinRequest),
        ["refused"] = typeof(JoinRefused),
        ["welcome"] = typeof(JoinAccepted),
        ["farewell"] = typeof(MembershipEnded),
        ["parcel"] = typeof(MessageChunk),
        ["enquiry"] = typeof(StatusRequest),
        ["status"] = typeof(NodeStatus),
        ["brief"] = typeof(OfferLease),
        ["briefed"] = typeof(LeaseAccepted),
        ["declined"] = typeof(LeaseDeclined),
        ["dismiss"] = typeof(EndLease),
        ["questions"] = typeof(RequestBatch),
        ["answers"] = typeof(ReplyBatch),
        ["offer-job"] = typeof(OfferJob),
        ["job-finished"] = typeof(JobFinished),
        ["rows-wanted"] = typeof(JournalRowsRequest),
        ["rows-given"] = typeof(JournalRowsReply),
        ["page-said"] = typeof(PageMessage),
        ["page-closed"] = typeof(PageClosed),
        ["update-wanted"] = typeof(PageUpdateRequest),
        ["update-given"] = typeof(PageUpdate),
    };

    private static readonly Dictionary<Type, string> Manifests = Types.ToDictionary(entry => entry.Value, entry => entry.Key);

    public static string ManifestOf(object message) =>
        Manifests.GetValueOrDefault(message.GetType())
        ?? throw new SerializationException($"{message.GetType()} has no manifest.");

    public static byte[] Encode(object message) => MessagePackSerializer.Serialize(message.GetType(), message, Options);

    /// <exception cref="SerializationException">The bytes are not a valid message of that manifest.</exception>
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
