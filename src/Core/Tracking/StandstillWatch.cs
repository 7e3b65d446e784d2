using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Tracking;

/// <summary>
/// Notices a real car that answers, is told to drive, and stays where it is. Its address may belong to another car, which
/// is then driving with nobody watching.
/// </summary>
public sealed class StandstillWatch(Vehicle vehicle, TickRate rate)
{
    // m/s below which a motor may not turn at all, and metres that count as moving.
    private const double Firm = 0.1;
    private const double Moved = 0.03;

    // Seconds without an answer after which the radio, and not the car, is to blame.
    private const double Silence = 0.7;

    // Twice the time that it should need to move, and the time for a command to reach it.
    private readonly int _stuckAfterTicks =
        vehicle.HoldTicks(rate) + rate.TicksToCover(2 * Math.Sqrt(2 * Moved / vehicle.MaxAccel));
    private (int Tick, Vec2 Position, Vec2 Command)? _since;
    private int _answeredAt;

    /// <param name="command">What it was sent in the tick before; zero if that says nothing about how it should move.</param>
    public bool IsStuck(int tick, Vec2 position, Vec2 command, bool hasAnswered)
    {
        command = vehicle.Rolls ? command with { Y = 0 } : command;
        var isReason =
            _since is var (_, from, first)
            && (position - from).Length < Moved
            && command.Dot(first.Unit()) >= Firm
            && rate.SecondsIn(tick - _answeredAt) < Silence;
        _answeredAt = hasAnswered ? tick : _answeredAt;
        if (!isReason)
            _since = hasAnswered && command.Length >= Firm ? (tick, position, command) : null;
        return hasAnswered && tick - _since?.Tick >= _stuckAfterTicks;
    }
}
