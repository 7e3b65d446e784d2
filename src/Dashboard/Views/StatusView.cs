using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;

namespace SwarmActors.Dashboard.Views;

/// <summary>The figures that go with a picture. It is the last message of every update.</summary>
internal static class StatusView
{
    private const int MostRoutes = 60;

    /// <param name="more">What depends on whether the run is live or recorded.</param>
    public static byte[] Of(Picture picture, int? selected, IEnumerable<(string, bool)> nodes, object more)
    {
        var scenario = picture.Scenario;
        var frame = picture.Frame;
        var planning = Enumerable
            .Range(0, scenario.CarsInPlay)
            .Where(id => picture.Progress[id]?.Route is not null && !frame.Notes.Absent.Contains(id))
            .OrderBy(id => id != selected);
        return Json.Of(
            new
            {
                type = "status",
                frame.Tick,
                Time = picture.Seconds,
                scenario.Duration,
                Cars = frame.Notes.CarsOn(scenario.Cars.Length),
                picture.Contacts,
                Gaps = Nearness.In(frame, scenario),
                Routes = planning.Take(MostRoutes).Select(id => new { Car = id, picture.Progress[id]!.Route!.Waypoints }),
                Health = new
                {
                    Cars = Health.OfCars(picture),
                    Devices = Health.OfDevices(picture),
                    Nodes = Health.OfNodes(picture, nodes),
                },
                Selected = selected is { } car && car < scenario.CarsInPlay ? Inspect(picture, car) : null,
                Settings = SettingsOf(
                    picture,
                    selected < scenario.CarsInPlay
                        ? selected.Value
                        : Enumerable.Range(0, scenario.CarsInPlay).FirstOrDefault(id => !frame.Notes.Absent.Contains(id))
                ),
                More = more,
            }
        );
    }

    private static object SettingsOf(Picture picture, int id) =>
        picture.Scenario.Cars[id] is var car && car.BehaviourAt(picture.Frame.Tick).Behaviour is var spec
            ? new
            {
                Car = id,
                spec.Model,
                spec.Numbers,
                car.Speed,
                car.Vehicle.MaxSpeed,
            }
            : new { };

    private static object Inspect(Picture picture, int id)
    {
        var frame = picture.Frame;
        var vehicle = picture.Scenario.Cars[id].Vehicle;
        return new
        {
            Health = Health.OfCar(picture, id),
            Vehicle = vehicle.Kind,

            Wanted = Command(frame.Wanted[id]),
            Sent = Command(frame.Sent[id]),
            IsGuarded = picture.IsGuarded(id),
            IsHeld = frame.Notes.IsDisarmed || frame.Notes.Circumstances.Stop || frame.Notes.Circumstances.IsHeld,
            Insight = frame.Insights.FirstOrDefault(insight => insight.Car == id),
        };

        // A car that rolls is told a speed and a turn.
        object Command(Vec2 command) =>
            new
            {
                Velocity = vehicle.Rolls ? Vec2.FromAngle(frame.States[id].Heading) * command.X : command,
                Turn = vehicle.Rolls ? command.Y : (double?)null,
            };
    }
}
