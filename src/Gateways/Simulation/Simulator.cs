using SwarmActors.Core.Bodies;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Wheelchairs;

namespace SwarmActors.Gateways.Simulation;

/// <summary>A simulated room. Bodies pass through each other: a contact is something to report, not to play out.</summary>
public sealed class Simulator : IBackEnd
{
    private readonly SimulatedCar[] _cars;
    private readonly IEnumerator<BodyState>? _chair;
    private int _tick;

    public Simulator(Scenario scenario)
    {
        _cars = [.. scenario.Cars.Select(car => new SimulatedCar(car, scenario.Rate))];
        _chair = scenario.Wheelchair is { } chair ? Ride.Of(chair, scenario.Rate).GetEnumerator() : null;
        _chair?.MoveNext();
    }

    public ImmutableArray<BodyState> Track(int tick)
    {
        for (; _tick < tick; _tick++)
        {
            _chair?.MoveNext();
            foreach (var car in _cars)
                car.Drive(_tick);
        }

        var states = ImmutableArray.CreateBuilder<BodyState>(_cars.Length + (_chair is null ? 0 : 1));
        foreach (var car in _cars)
            states.Add(car.State);
        if (_chair is not null)
            states.Add(_chair.Current);
        return states.MoveToImmutable();
    }

    public void Send(GuardedCommands commands)
    {
        for (var id = 0; id < _cars.Length; id++)
            _cars[id].Receive(_tick, commands.Velocities[id]);
    }
}
