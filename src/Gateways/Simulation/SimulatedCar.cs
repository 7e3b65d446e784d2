using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Gateways.Simulation;

/// <summary>A car as its firmware makes it behave: commands arrive late, and one that is not renewed runs out.</summary>
internal sealed class SimulatedCar(CarSpec car, TickRate rate)
{
    private readonly Queue<(int Due, Vec2 Command)> _onTheWay = [];
    private readonly int _delay = rate.TicksToCover(car.Vehicle.Delay);
    private readonly int _timeout = rate.TicksToCover(car.Vehicle.Timeout);
    private readonly double _dt = rate.Dt;

    // A car that starts in motion has been told to go on so, right up to the start.
    private (int Due, Vec2 Command) _acting = (rate.TicksToCover(car.Vehicle.Delay) - 1, car.Vehicle.Coast(car.Start));

    public void Receive(int tick, Vec2 command) => _onTheWay.Enqueue((tick + _delay, command));

    /// <summary>Drives from this tick to the next.</summary>
    public BodyState Drive(BodyState state, int tick)
    {
        while (_onTheWay.TryPeek(out var next) && next.Due <= tick)
            _acting = _onTheWay.Dequeue();
        return car.Vehicle.Step(state, tick - _acting.Due < _timeout ? _acting.Command : Vec2.Zero, _dt);
    }
}
