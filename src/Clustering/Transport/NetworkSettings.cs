using System.Net;
using Akka.Configuration;
using SwarmActors.Agents.Dispatch;
using SwarmActors.Clustering.Leases;
using SwarmActors.Clustering.Wire;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Transport;

/// <summary>How Akka.Remote and Akka.Cluster are set up.</summary>
internal static class NetworkSettings
{
    public const string PinnedDispatcher = "swarm.own-thread";

    private static readonly string RefusingSerializerName = typeof(RefusingSerializer).AssemblyQualifiedName!;

    private static readonly string Security = $$"""
        akka.actor.serializers {
          wire = "{{typeof(WireSerializer).AssemblyQualifiedName}}"
          json = "{{RefusingSerializerName}}"
          proto = "{{RefusingSerializerName}}"
          daemon-create = "{{RefusingSerializerName}}"
        }
        akka.actor.serialization-bindings { "{{typeof(IWireMessage).AssemblyQualifiedName}}" = wire }
        akka.actor.serialization-settings.allow-unregistered-types = off

        # No remote deployment, no PoisonPill, and no actor that can be looked up but these.
        akka.remote.untrusted-mode = on
        akka.remote.trusted-selection-paths = ["/user/{{RemoteActorSystem.EndpointName}}", "/system/cluster/core/daemon", "/system/cluster/heartbeatReceiver"]
        """;

    private const string Membership = """
        akka.cluster {
          # The gateway founds the cluster, so it is the oldest, and its side is kept even if it is alone.
          split-brain-resolver {
            active-strategy = keep-oldest
            keep-oldest { down-if-alone = off, role = gateway }
            stable-after = 5s
            down-all-when-unstable = off
          }

          # A cluster is formed for each run, so joining must be quick. Failure detection keeps Akka's 3 s.
          periodic-tasks-initial-delay = 100ms
          gossip-interval = 300ms
          leader-actions-interval = 200ms
          retry-unsuccessful-join-after = 1s
          allow-weakly-up-members = 500ms
          run-coordinated-shutdown-when-down = off
        }
        akka.coordinated-shutdown {
          run-by-clr-shutdown-hook = off
          run-by-actor-system-terminate = off
          phases.before-service-unbind.timeout = 3650d
        }
        """;

    private const string Connections = $$"""
        akka.remote {
          retry-gate-closed-for = 200ms
          handshake-timeout = 3s
          flush-wait-on-shutdown = 200ms
          transport-failure-detector { heartbeat-interval = 1s, acceptable-heartbeat-pause = 6s }
          dot-netty.tcp {
            connection-timeout = 2s

            # On Linux, .NET's ReuseAddress would let a second node share the port silently.
            tcp-reuse-addr = off

            # A batch is flushed as it is written: there is no other to wait for.
            batching.enabled = false
            server-socket-worker-pool { pool-size-min = 1, pool-size-max = 1 }
            client-socket-worker-pool { pool-size-min = 1, pool-size-max = 1 }
          }
        }

        # The dedicated threads that Akka would start spin while they wait, on cores that the cars need.
        akka.actor.internal-dispatcher.executor = default-executor
        akka.remote.default-remote-dispatcher.executor = default-executor
        akka.scheduler.tick-duration = 33ms
        {{PinnedDispatcher}} { type = PinnedDispatcher }
        akka.stdout-loglevel = OFF
        akka.loggers = []
        akka.log-dead-letters = off
        """;

    /// <param name="node">Null for a client that only queries status and does not join.</param>
    public static Config For(NodeSpec? node, IPAddress listenOn, bool isSecured, bool logs) => new[]
        {
            $$"""
                akka.actor.provider = {{(node is null ? "remote" : "cluster")}}
                akka.loglevel = {{(logs ? "INFO" : "OFF")}}
                akka.cluster.roles = [{{string.Join(", ", node?.Roles.Names() ?? [])}}]
                akka.remote.dot-netty.tcp {
                  hostname = "{{listenOn}}"
                  public-hostname = "{{node?.Address.Host ?? $"{listenOn}"}}"
                  port = {{node?.Address.Port ?? 0}}
                  enable-ssl = {{(isSecured ? "on" : "off")}}
                }
                """,
            Security,
            Membership,
            Connections,
            RunDispatchers.Settings,
        }.Select(ConfigurationFactory.ParseString).Aggregate((all, more) => all.WithFallback(more));
}
