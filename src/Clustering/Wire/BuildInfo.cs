using MessagePack;
using SwarmActors.Core.Behaviours;

namespace SwarmActors.Clustering.Wire;

/// <summary>
/// A node's protocol, version and plug-ins. A run verifies only if they were the same on every node that hosted its cars.
/// </summary>
/// <param name="Plugins">For each behaviour that is not built in, the id of the module that it came from.</param>
[MessagePackObject]
public sealed record BuildInfo(
    [property: Key(0)] int Protocol,
    [property: Key(1)] string Version,
    [property: Key(2)] IReadOnlyDictionary<string, Guid> Plugins
)
{
    public const int CurrentProtocol = 1;

    public static BuildInfo Of(string version, BehaviourCatalogue behaviours) =>
        new(
            CurrentProtocol,
            version,
            behaviours
                .Models.Except(BehaviourCatalogue.BuiltIn.Models)
                .ToDictionary(model => model.Name, model => model.Create.Method.Module.ModuleVersionId)
        );

    /// <summary>Why a node with this build cannot work with the gateway's, and the remedy; null if it can.</summary>
    /// <param name="hostsCars">Only such a node needs the plug-ins.</param>
    public string? MismatchWith(BuildInfo gateway, bool hostsCars)
    {
        if ((Protocol, Version) != (gateway.Protocol, gateway.Version))
            return $"it has swarm {Version} (protocol {Protocol}), not {gateway.Version} (protocol {gateway.Protocol}). Install one version on every PC";

        return
            gateway.Plugins.Keys.FirstOrDefault(name => hostsCars && Plugins.GetValueOrDefault(name) != gateway.Plugins[name])
                is { } model
            ? $"it has {(Plugins.ContainsKey(model) ? "another build of the" : "no")} behaviour {model}. Start it with --plugin and a copy of the gateway's .dll"
            : null;
    }
}
