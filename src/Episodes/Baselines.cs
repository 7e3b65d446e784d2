using SwarmActors.Core.Controllers;
using SwarmActors.Core.Controllers.Baselines;

namespace SwarmActors.Episodes;

/// <summary>The built-in controllers, against which a researcher's is compared. Each needs a wheelchair with a goal.</summary>
internal static class Baselines
{
    public static ImmutableArray<ControllerModel> All { get; } =
    [
        new("straight", scenario => new StraightController(scenario)),
        new("orca", scenario => new OrcaController(scenario, padding: 0.01)),
        new("orca-margin", scenario => new OrcaController(scenario, padding: 0.21)),
        new("mpc", scenario => new PredictiveController(scenario)),
    ];

    public static ImmutableArray<string> Names { get; } = [.. All.Select(model => model.Name)];

    public static ControllerModel Named(string name) => All.First(model => model.Name == name);
}
