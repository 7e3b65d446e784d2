using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Tracking;

/// <summary>
/// Detects a real car that answers and is commanded to drive, but does not move. Its address may belong to another car, which is
/// then driving unguarded.
/// </summary>
public sealed class StandstillWatch(Vehicle vehicle, TickRate rate)
{
    // m/s below which a motor may not turn at all.
    private const double MinCommandSpeed = 0.1;

    // Metres that count as moving.
    private const double MinDistance = 0.03;

    // Seconds without an answer after which the fault is attributed to the radio, and not to the car.
    private const double MaxAnswerAge = 0.7;

    // Twice the time that it should need to move, and the time for a command to reach it.
    private readonly int _stuckAfterTicks =
        vehicle.HoldTicks(rate) + rate.TicksToCover(2 * Math.Sqrt(2 * MinDistance / vehicle.MaxAccel));
    private (int Tick, Vec2 Position, Vec2 Command)? _since;
    private int _answeredAt;

    /// <param name="command">What it was sent in the tick before; zero if that says nothing about how it should move.</param>
    public bool IsStuck(int tick, Vec2 position, Vec2 command, bool hasAnswered)
    {
        command = vehicle.Rolls ? command with { Y = 0 } : command;
        var isStillSuspect =
            _since is var (_, from, first)
            && (position - from).Length < MinDistance
            && command.Dot(first.Unit()) >= MinCommandSpeed
            && rate.SecondsIn(tick - _answeredAt) < MaxAnswerAge;
        _answeredAt = hasAnswered ? tick : _answeredAt;
        if (!isStillSuspect)
            _since = hasAnswered && command.Length >= MinCommandSpeed ? (tick, position, command) : null;
        return hasAnswered && tick - _since?.Tick >= _stuckAfterTicks;
    }
}
