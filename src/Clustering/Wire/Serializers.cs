using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace SwarmActors.Clustering.Wire;

/// <summary>Gives Akka.Remote the <see cref="WireFormat"/>.</summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public override int Identifier => 7002;

    public override string Manifest(object o) => WireFormat.ManifestOf(o);

    public override byte[] ToBinary(object obj) => WireFormat.Encode(obj);

    public override object FromBinary(byte[] bytes, string manifest) => WireFormat.Decode(bytes, manifest);
}

/// <summary>
/// Replaces Akka's serializers that instantiate any type that a peer names. Switching unregistered types off only prevents
/// sending them, not receiving them.
/// </summary>
internal sealed class RefusingSerializer(ExtendedActorSystem system) : Serializer(system)
{
    // Akka passes settings to the constructor of its JSON serializer.
    public RefusingSerializer(ExtendedActorSystem system, Config _)
        : this(system) { }

    public override int Identifier => 7003;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) =>
        throw new SerializationException($"{obj.GetType()} may not cross the network.");

    public override object FromBinary(byte[] bytes, Type type) =>
        throw new SerializationException($"{type} may not cross the network.");
}
