using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Hosting;
using Akka.Serialization;
using MessagePack;
using SwarmActors.Agents;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Gateways;
using SwarmActors.Recording.Journal;

namespace SwarmActors.Supervisors.Hosting;

/// <summary>MessagePack for every <see cref="IWireMessage"/>. Bytes can become only the types that are listed here.</summary>
public sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    private static readonly MessagePackSerializerOptions Options = MessagePackSerializerOptions.Standard.WithSecurity(
        MessagePackSecurity.UntrustedData
    );

    private static readonly Dictionary<string, Type> Types = new()
    {
        ["begin-tick"] = typeof(BeginTick),
        ["tick-finished"] = typeof(TickFinished),
        ["open-round"] = typeof(OpenRound),
        ["close-round"] = typeof(CloseRound),
        ["round-closed"] = typeof(RoundClosed),
        ["record-ticks"] = typeof(RecordTicks),
        ["record-end"] = typeof(RecordEnd),
        ["committed"] = typeof(Committed),
        ["end-committed"] = typeof(EndCommitted),
        ["journal-failed"] = typeof(JournalFailed),
    };

    private static readonly Dictionary<Type, string> Manifests = Types.ToDictionary(entry => entry.Value, entry => entry.Key);

    public override int Identifier => 7002;

    public static AkkaConfigurationBuilder AddTo(AkkaConfigurationBuilder akka) =>
        akka.WithCustomSerializer("wire", [typeof(IWireMessage)], system => new WireSerializer(system));

    public override string Manifest(object o) =>
        Manifests.GetValueOrDefault(o.GetType()) ?? throw new SerializationException($"{o.GetType()} has no manifest.");

    public override byte[] ToBinary(object obj) => MessagePackSerializer.Serialize(obj.GetType(), obj, Options);

    public override object FromBinary(byte[] bytes, string manifest) =>
        (Types.TryGetValue(manifest, out var type) ? MessagePackSerializer.Deserialize(type, bytes, Options) : null)
        ?? throw new SerializationException($"\"{manifest}\" is not a message.");
}
