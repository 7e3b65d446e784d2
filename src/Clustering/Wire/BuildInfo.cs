using MessagePack;
using SwarmActors.Core.Behaviours;

namespace SwarmActors.Clustering.Wire;

/// <summary>What a node computes with. A run verifies only if every node that drove its cars had the same.</summary>
/// <param name="Plugins">For each behaviour that is not built in, the id of the module that it came from.</param>
[MessagePackObject]
public sealed record BuildInfo(
    [property: Key(0)] int Protocol,
    [property: Key(1)] string Version,
    [property: Key(2)] IReadOnlyDictionary<string, Guid> Plugins
)
{
    public const int PresentProtocol = 1;

    public static BuildInfo Of(string version, BehaviourCatalogue behaviours) =>
        new(
            PresentProtocol,
            version,
            behaviours
                .Models.Except(BehaviourCatalogue.BuiltIn.Models)
                .ToDictionary(model => model.Name, model => model.Create.Method.Module.ModuleVersionId)
        );

    /// <summary>Why a node with this cannot work for that gateway, and the remedy; null if it can.</summary>
    /// <param name="hostsCars">Only such a node needs the plug-ins.</param>
    public string? FaultFor(BuildInfo gateway, bool hostsCars)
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
