using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;

namespace SwarmActors.Recording.Journal;

/// <summary>The Akka.Persistence serializer for the <see cref="RunFormat"/>.</summary>
internal sealed class RunEventSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public const int Id = 7001;

    public override int Identifier => Id;

    public override string Manifest(object o) => RunFormat.ManifestOf((IRunEvent)o);

    public override byte[] ToBinary(object obj) => RunFormat.Encode((IRunEvent)obj);

    public override object FromBinary(byte[] bytes, string manifest) =>
        RunFormat.Decode(bytes, manifest) is ({ } runEvent, IsIntact: true)
            ? runEvent
            : throw new SerializationException($"A stored {manifest} event is damaged.");
}
