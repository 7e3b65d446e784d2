using SwarmActors.Core.Bodies;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Tracking;

/// <summary>
/// Detects a bump that no tracked body explains. A rider may run into a car, but a bump with no rider near means that something
/// untracked is on the floor.
/// </summary>
public sealed class BumpWatch(Scenario scenario)
{
    // Metres of gap within which a tracked body can explain a bump.
    private const double NearGap = 0.2;

    // Seconds that a bump report may take over a bad radio link.
    private const double MaxReportDelay = 3;

    private readonly Body[] _real = [.. scenario.RealBodies];
    private readonly Dictionary<int, int> _lastNearTick = [];

    /// <summary>What is wrong, if this frame reports a bump that nothing explains.</summary>
    public string? Follow(Frame frame, Readings readings)
    {
        foreach (var car in _real.Where(body => body.Kind == BodyKind.Car))
        {
            var at = frame.States[car.Id].Position;
            if (
                _real.Any(other =>
                    other.Kind != BodyKind.Car
                    && (frame.States[other.Id].Position - at).Length < other.Shape.Extent + car.Shape.Radius + NearGap
                )
            )
            {
                _lastNearTick[car.Id] = frame.Tick;
            }

            var isExplained =
                _lastNearTick.TryGetValue(car.Id, out var tick) && scenario.Rate.SecondsIn(frame.Tick - tick) < MaxReportDelay;
            if (!isExplained && readings.Reports.Any(report => report.Bumped && report.Car == car.Id))
                return $"the bump switch of {car.Name} was pressed with nothing tracked near it. Look for what it touched";
        }

        return null;
    }
}
