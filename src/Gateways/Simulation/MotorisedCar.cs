using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;
using SwarmActors.Gateways.Labs;

namespace SwarmActors.Gateways.Simulation;

/// <summary>A simulated car with motors. Its commands take the way of a real car's: motor controller, radio frame, firmware, wheels.</summary>
internal sealed class MotorisedCar(Scenario scenario, int id, MotorSpec motors)
{
    private readonly CarFrameMapper _mapper = new(scenario, id, scenario.Cars[id].Start.Heading);
    private readonly Drivetrain _drivetrain = new(scenario.Cars[id], motors, scenario.Seed, id);

    public RadioLink Link { get; } = new(scenario, id, LabRun.CommandFor(scenario.Cars[id].Vehicle));

    public void Send(int tick, Vec2 command, Poses poses, ImmutableArray<Strike> strikes) =>
        Link.Send(tick, _mapper.FrameFor(RadioLink.Address, tick, command, poses), strikes);

    public BodyState Step(int tick, BodyState state, ImmutableArray<Strike> strikes, SensorModel? sensors)
    {
        var frame = Link.FrameAt(tick);
        var isCut = strikes.Has(id, FaultKind.MotorFailure) || sensors?.Stops(frame.A, scenario.Rate.SecondsIn(tick)) == true;
        return _drivetrain.Step(state, isCut ? default : frame, scenario.Rate.Dt);
    }
}
