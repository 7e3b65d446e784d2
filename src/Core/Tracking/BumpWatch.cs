using SwarmActors.Core.Bodies;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Tracking;

/// <summary>A rider may run into a car. A bump with no rider near means something on the floor that tracking knows nothing of.</summary>
public sealed class BumpWatch(Scenario scenario)
{
    // Metres of gap that count as near, and the seconds that a report may take over a bad radio.
    private const double Near = 0.2;
    private const double ReportedWithin = 3;

    private readonly Body[] _real = [.. scenario.RealBodies];
    private readonly Dictionary<int, int> _nearAt = [];

    /// <summary>What is wrong, if this frame reports a bump that nothing explains.</summary>
    public string? Follow(Frame frame, Readings readings)
    {
        foreach (var car in _real.Where(body => body.Kind == BodyKind.Car))
        {
            var at = frame.States[car.Id].Position;
            if (
                _real.Any(other =>
                    other.Kind != BodyKind.Car
                    && (frame.States[other.Id].Position - at).Length < other.Shape.Extent + car.Shape.Radius + Near
                )
            )
            {
                _nearAt[car.Id] = frame.Tick;
            }

            var isExplained =
                _nearAt.TryGetValue(car.Id, out var tick) && scenario.Rate.SecondsIn(frame.Tick - tick) < ReportedWithin;
            if (!isExplained && readings.Reports.Any(report => report.Bumped && report.Car == car.Id))
                return $"the bump switch of {car.Name} was pressed with nothing tracked near it. Look for what it touched";
        }

        return null;
    }
}
