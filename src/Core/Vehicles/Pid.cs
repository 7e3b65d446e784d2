using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Vehicles;

/// <summary>A PID controller for an angle.</summary>
public sealed class Pid(HelmSpec gains, double dt)
{
    // Radian seconds. Without a bound, the integral of a long turn would go on steering after it.
    private const double MaxIntegral = 0.5;

    private double _integral;
    private double? _previous;

    public double Next(double error) => Next(error, steps: 1);

    /// <param name="steps">Periods since the error before.</param>
    internal double Next(double error, int steps)
    {
        var seconds = steps * dt;
        _integral = Math.Clamp(_integral + error * seconds, -MaxIntegral, MaxIntegral);
        var rate = _previous is { } previous ? PortableMath.Wrap(error - previous) / seconds : 0;
        _previous = error;
        return gains.Kp * error + gains.Ki * _integral + gains.Kd * rate;
    }
}
