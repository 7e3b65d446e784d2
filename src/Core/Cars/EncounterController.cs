using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cars;

/// <summary>
/// Takes a car through its encounter. It drives to a mark shortly before the point, waits there, and sets off when its own
/// speed would get it there on time. From so near it can make up for whatever the rider does until two seconds before.
/// It remembers nothing, so a missed tick or a restart does not put it off.
/// </summary>
internal sealed class EncounterController
{
    // Seconds of driving from the mark to the point, and the share of the car's reach in that time which it may need.
    private const double RunUp = 2;
    private const double Reserve = 0.75;

    // Metres past the mark from which it no longer waits, and m/s for each metre that is left to the mark.
    private const double UnderWay = 0.1;
    private const double Gain = 2;

    // m/s: under the first the chair is not coming, and the car is on its mark in time for a chair as fast as the second.
    private const double Standing = 0.05;
    private const double FastChair = 1.2;

    // Seconds late at which it gives up. Dashing across just ahead of the rider is not the encounter that was asked for.
    private const double TooLate = 0.3;

    private readonly CarSpec _car;
    private readonly double _lead;
    private readonly FinishLine _own;
    private readonly FinishLine _chairs;
    private readonly double _mark;

    public EncounterController(CarSpec car, Encounter encounter, Vec2 chairStart)
    {
        _car = car;
        _lead = encounter.Lead;
        _own = encounter.LineFrom(car.Start.Position);
        _chairs = encounter.LineFrom(chairStart);
        var top = Math.Min(car.Vehicle.MaxSpeed, car.Vehicle.MaxAccel * RunUp);
        var reach = top * (RunUp - top / (2 * car.Vehicle.MaxAccel));
        _mark = Math.Min(_own.AheadOf(car.Start.Position), Math.Min(car.Speed * RunUp, Reserve * reach));
    }

    public bool HasPassed(Vec2 place) => _own.AheadOf(place) <= 0;

    /// <summary>Null if it is too late, so that the behaviour is to drive.</summary>
    /// <param name="chair">Null if it is not heard.</param>
    public Vec2? Velocity(Vec2 place, Neighbour? chair)
    {
        var (toGo, closing) = chair is { } heard
            ? (_chairs.AheadOf(heard.Position), heard.Velocity.Dot(_chairs.Axis))
            : (double.PositiveInfinity, 0);
        var due =
            closing > Standing ? toGo / closing - _lead
            : toGo > 0 ? double.PositiveInfinity
            : double.NegativeInfinity;
        if (due < -TooLate)
            return null;

        var left = _own.AheadOf(place);
        var onTime = left / Math.Max(due, 1e-3);
        var hurry = (left - _mark) / Math.Max(toGo / Math.Max(closing, FastChair) - _lead - RunUp, 1e-3);
        var speed = onTime >= _car.Speed || left < _mark - Math.Min(UnderWay, _mark / 2) ? onTime : 0;
        speed = Math.Max(speed, Math.Min(Gain * (left - _mark), Math.Max(_car.Speed, hurry)));
        return (_own.At + _own.Axis * UnderWay - place).Unit() * Math.Min(speed, _car.TopSpeed);
    }
}
