using Akka.Actor;
using SwarmActors.Clustering.Security;
using SwarmActors.Clustering.Wire;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Transport;

/// <summary>What a process knows of its cluster before it opens a socket.</summary>
/// <param name="Credentials">Null for a cluster on loopback that has none.</param>
/// <param name="Say">Prints a status line on the terminal. Any thread may call it.</param>
public sealed record NodeIdentity(ClusterSpec Cluster, NodeCredentials? Credentials, BuildInfo Build, Action<string> Say)
{
    public TimeProvider Time { get; init; } = TimeProvider.System;

    internal Address AddressOf(NodeSpec node) =>
        new(Credentials is null ? "akka.tcp" : "akka.ssl.tcp", RemoteActorSystem.Name, node.Address.Host, node.Address.Port);

    internal ActorPath EndpointOf(NodeSpec node) => new RootActorPath(AddressOf(node)) / "user" / RemoteActorSystem.EndpointName;
}
