using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Scripts;

namespace SwarmActors.Studies.Metrics;

/// <summary>
/// Compares the joystick with the command that reached the wheelchair's motors. Each is taken as a point whose x is its share of the top
/// speed, and whose y is its share of the top turn rate, or for a holonomic chair of the top speed sideways.
/// </summary>
/// <param name="stride">The ticks between samples, so that the figures do not depend on the tick rate.</param>
/// <param name="stepTicks">If a controller gets the joystick of a rider: the ticks for which each of its commands holds. Otherwise 0.</param>
internal sealed class SharedControlMetrics(ChairLimits limits, int stride, int stepTicks = 0)
{
    // A point that is nearer than this to another does not differ from it, and one this near to zero has no direction.
    private const double Tolerance = 0.05;

    // Samples without a difference that end an intervention.
    private const int QuietSamples = 5;

    private (Vec2? Joystick, Vec2? Command) _before;
    private ChairCommand? _givenToController;
    private int _samplesSinceDifference = QuietSamples;
    private int _interventions;

    /// <summary>Null without a joystick.</summary>
    public int? Interventions => Intervening.Mean is null ? null : _interventions;

    public RunningStats Intervening { get; } = new();

    /// <summary>1 minus the angle between the two over π, while both are away from zero.</summary>
    public RunningStats Agreement { get; } = new();

    /// <summary>1 minus the distance from one sample to the next.</summary>
    public RunningStats JoystickFluency { get; } = new();

    public RunningStats CommandFluency { get; } = new();

    public void Note(int tick, ChairSteering? steering)
    {
        // A controller's command is compared with the joystick that it was given, at the start of its step.
        var input = stepTicks > 0 ? _givenToController : steering?.Joystick;
        if (stepTicks > 0 && tick % stepTicks == 0)
            _givenToController = steering?.Joystick;
        if (steering is null || tick % stride != 0)
            return;

        var command = PointOf(steering.Command);
        var joystick = input is { } held ? PointOf(held) : (Vec2?)null;
        CommandFluency.Add(1 - (command - _before.Command)?.Length);
        JoystickFluency.Add(1 - (joystick - _before.Joystick)?.Length);
        _before = (joystick, command);
        if (joystick is not { } wanted)
            return;

        var differs = (command - wanted).Length > Tolerance;
        Intervening.Add(differs);
        _interventions += differs && _samplesSinceDifference >= QuietSamples ? 1 : 0;
        _samplesSinceDifference = differs ? 0 : _samplesSinceDifference + 1;
        if (wanted.Length > Tolerance && command.Length > Tolerance)
            Agreement.Add(1 - Math.Abs(PortableMath.Wrap(command.Angle - wanted.Angle)) / Math.PI);
    }

    // What the chair cannot do is left out of both, so that its limits are not counted as an intervention.
    private Vec2 PointOf(ChairCommand command)
    {
        var (speed, turn, sideways) = limits.Limit(command);
        return new Vec2(speed / limits.MaxSpeed, limits.IsHolonomic ? sideways / limits.MaxSpeed : turn / limits.TurnRate);
    }
}
