using SwarmActors.Core.Bodies;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Simulation;

namespace SwarmActors.Gateways.Labs;

/// <summary>A room in which some bodies are real. The rest are simulated around them.</summary>
public sealed class RealRoom(Scenario scenario, Sensing sensing, IHardware hardware) : IBackEnd
{
    private readonly Simulator _simulator = new(scenario);
    private readonly Estimator _estimator = new(scenario, sensing);
    private Poses? _poses;

    public Observation Observe(int tick)
    {
        var readings = hardware.Read(tick);
        var estimates = _estimator.Update(readings, _poses ?? _simulator.Track(0));
        foreach (var id in sensing.Bodies)
            _simulator.Place(id, estimates.States[id]);
        _poses = _simulator.Track(tick) with { Doubts = estimates.Doubts, Troubles = estimates.Troubles };
        return new Observation(_poses, readings);
    }

    public void Send(GuardedCommands commands)
    {
        hardware.Send(commands, _poses ?? throw new InvalidOperationException("Nothing has been observed."));
        _simulator.Send(commands);
        _estimator.Note(commands.Cars);
    }
}
