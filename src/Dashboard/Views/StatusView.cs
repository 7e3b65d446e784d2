using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;

namespace SwarmActors.Dashboard.Views;

/// <summary>
/// Builds the status message, with the figures for the header and the panels. It is the last message of every update.
/// </summary>
internal static class StatusView
{
    private const int MaxRoutes = 60;

    /// <param name="modeFields">The fields that differ between a live run and a replay.</param>
    /// <param name="devices">Null to take them from the snapshot's frame.</param>
    public static byte[] Of(
        RunSnapshot snapshot,
        int? selected,
        IEnumerable<(string, bool)> nodes,
        object modeFields,
        IEnumerable<HealthRow>? devices = null
    )
    {
        var scenario = snapshot.Scenario;
        var frame = snapshot.Frame;
        var planning = Enumerable
            .Range(0, scenario.CarsInPlay)
            .Where(id => snapshot.Progress[id]?.Route is not null && !frame.Notes.Absent.Contains(id))
            .OrderBy(id => id != selected);
        return PageJson.Of(
            new
            {
                type = "status",
                frame.Tick,
                Time = snapshot.Seconds,
                scenario.Duration,
                Cars = frame.Notes.CarsOn(scenario.Cars.Length),
                snapshot.Contacts,
                snapshot.OtherContacts,
                Gaps = Nearness.In(frame, scenario),
                Routes = planning.Take(MaxRoutes).Select(id => new { Car = id, snapshot.Progress[id]!.Route!.Waypoints }),
                Scan = snapshot.ScanPoints(),
                Health = new
                {
                    Cars = HealthView.OfCars(snapshot),
                    Devices = devices ?? HealthView.OfDevices(snapshot),
                    Nodes = HealthView.OfNodes(snapshot, nodes),
                },
                Selected = selected is { } car && car < scenario.CarsInPlay ? Inspect(snapshot, car) : null,
                Settings = SettingsOf(
                    snapshot,
                    selected < scenario.CarsInPlay
                        ? selected.Value
                        : Enumerable.Range(0, scenario.CarsInPlay).FirstOrDefault(id => !frame.Notes.Absent.Contains(id))
                ),
                More = modeFields,
            }
        );
    }

    private static object? SettingsOf(RunSnapshot snapshot, int id) =>
        snapshot.Scenario.Cars.ElementAtOrDefault(id) is { } car && car.BehaviourAt(snapshot.Frame.Tick).Behaviour is var spec
            ? new
            {
                Car = id,
                spec.Model,
                spec.Numbers,
                car.Speed,
                car.Vehicle.MaxSpeed,
            }
            : null;

    private static object Inspect(RunSnapshot snapshot, int id)
    {
        var frame = snapshot.Frame;
        var vehicle = snapshot.Scenario.Cars[id].Vehicle;
        return new
        {
            Health = HealthView.OfCar(snapshot, id),
            Vehicle = vehicle.Kind,

            Wanted = Command(frame.Wanted[id]),
            Sent = Command(frame.Sent[id]),
            IsGuarded = snapshot.IsGuarded(id),
            IsHeld = frame.Notes.IsDisarmed || frame.Notes.Circumstances.Stop || frame.Notes.Circumstances.IsHeld,
            Insight = frame.Insights.FirstOrDefault(insight => insight.Car == id),
        };

        // The command of an Ackermann or differential car is a speed, and a steering angle or turn rate.
        object Command(Vec2 command) =>
            new
            {
                Velocity = vehicle.Rolls ? Vec2.FromAngle(frame.States[id].Heading) * command.X : command,
                Turn = vehicle.Rolls ? command.Y : (double?)null,
            };
    }
}
