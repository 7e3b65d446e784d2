namespace SwarmActors.Agents;

/// <summary>
/// A message between parts that may live on different nodes. It is MessagePack with explicit keys. Every other message is
/// marked <see cref="Akka.Actor.INoSerializationVerificationNeeded"/> and stays inside its process.
/// </summary>
public interface IWireMessage;
