using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Gateways.Simulation;

/// <summary>A car as its firmware makes it behave: commands arrive late, and one that is not renewed runs out.</summary>
internal sealed class SimulatedCar(CarSpec car, TickRate rate)
{
    private readonly Queue<(int Due, Vec2 Command)> _onTheWay = [];
    private readonly int _delay = rate.TicksToCover(car.Vehicle.Delay);
    private readonly int _timeout = rate.TicksToCover(Vehicle.CommandTimeout);
    private readonly double _dt = rate.Dt;

    // A car that starts in motion was told to, just before the run.
    private (int Due, Vec2 Command) _acting = (-1, car.Start.Velocity);

    public BodyState State { get; private set; } = car.Start;

    public void Receive(int tick, Vec2 command) => _onTheWay.Enqueue((tick + _delay, command));

    /// <summary>Drives from this tick to the next.</summary>
    public void Drive(int tick)
    {
        while (_onTheWay.TryPeek(out var next) && next.Due <= tick)
            _acting = _onTheWay.Dequeue();
        State = car.Vehicle.Step(State, tick - _acting.Due < _timeout ? _acting.Command : Vec2.Zero, _dt);
    }
}
