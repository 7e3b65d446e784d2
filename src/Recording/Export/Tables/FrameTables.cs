using SwarmActors.Core.Bodies;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Recording.Export.Tables;

/// <summary>The tables that have rows for each tick.</summary>
public static class FrameTables
{
    private const string TimeDescription = "Time since the run began";

    /// <summary>A row for each moving body that is on the floor. One that was not seen has no state, since an estimate could be taken for a measurement.</summary>
    public static Table Trajectories(Scenario scenario, IEnumerable<Frame> frames)
    {
        var bodies = scenario.ListBodies().Select(body => (body.Name, Kind: NameOf(body.Kind))).ToArray();
        var rows =
            from frame in frames
            from id in Enumerable.Range(0, frame.States.Length)
            where !frame.Notes.Absent.Contains(id)
            select (frame.Tick, Id: id, State: frame.Shows(scenario, id) ? frame.States[id] : (BodyState?)null);
        return new TableBuilder<(int Tick, int Id, BodyState? State)>("trajectories", rows)
            .Number("t", "s", TimeDescription, row => scenario.Rate.SecondsIn(row.Tick))
            .Text("name", "The body", row => bodies[row.Id].Name)
            .Text("kind", "As in bodies", row => bodies[row.Id].Kind)
            .Number("x", "m", "Its tracked point; empty while a real body is not seen", row => row.State?.Position.X)
            .Number("y", "m", "Its tracked point", row => row.State?.Position.Y)
            .Number("heading", "rad", "Anticlockwise from +x", row => row.State?.Heading)
            .Number("vx", "m/s", "Its velocity, not filtered", row => row.State?.Velocity.X)
            .Number("vy", "m/s", "Its velocity, not filtered", row => row.State?.Velocity.Y)
            .Build();
    }

    /// <summary>A row for each tick in which a simulated wheelchair was steered.</summary>
    public static Table Controls(Scenario scenario, IEnumerable<Frame> frames) =>
        new TableBuilder<Frame>("controls", frames.Where(frame => frame.Notes.Steering is not null))
            .Number("t", "s", TimeDescription, frame => scenario.Rate.SecondsIn(frame.Tick))
            .Number("joystick_v", "m/s", "The speed that the joystick asked for", frame => frame.Notes.Steering?.Joystick?.Speed)
            .Number("joystick_w", "rad/s", "The turn that it asked for", frame => frame.Notes.Steering?.Joystick?.Turn)
            .Number("v", "m/s", "The speed that the motors were told", frame => frame.Notes.Steering?.Command.Speed)
            .Number("w", "rad/s", "The turn that they were told", frame => frame.Notes.Steering?.Command.Turn)
            .Number("sideways", "m/s", "To the left, for a holonomic chair", frame => frame.Notes.Steering?.Command.Sideways)
            .Number("controller_v", "m/s", "In an episode, the controller's speed", frame =>
                frame.Notes.Circumstances.ControllerCommand?.Speed
            )
            .Number("controller_w", "rad/s", "Its turn", frame => frame.Notes.Circumstances.ControllerCommand?.Turn)
            .Number("controller_sideways", "m/s", "Its speed to the left", frame =>
                frame.Notes.Circumstances.ControllerCommand?.Sideways
            )
            .Build();

    /// <summary>A row for each command that an onboard car reported.</summary>
    public static Table Choices(Scenario scenario, IEnumerable<Frame> frames) =>
        new TableBuilder<CarChoice>("onboard", frames.SelectMany(frame => frame.Notes.Readings?.Choices ?? []))
            .Number("t", "s", "When the guard set the limits within which the car chose", choice =>
                scenario.Rate.SecondsIn(choice.Tick)
            )
            .Text("name", "The car", choice => scenario.Cars[choice.Car].Name)
            .Number("forwards", "m/s", "The speed that it chose", choice => choice.Command.X)
            .Number("left", "m/s", "For a mecanum car, its speed to the left", choice =>
                scenario.Cars[choice.Car].Vehicle.Rolls ? null : choice.Command.Y
            )
            .Number("steering", "rad", "For a steered car, its steering to the left", choice =>
                scenario.Cars[choice.Car].Vehicle.Rolls ? choice.Command.Y : null
            )
            .Text("kind", "own, clamped to the limits, or the host's command", choice => $"{choice.Kind}".ToLowerInvariant())
            .Build();

    /// <summary>A row for each reading of a car's own sensors.</summary>
    public static Table Sensors(Scenario scenario, IEnumerable<Frame> frames) =>
        new TableBuilder<(int Tick, SensorReading Reading)>(
            "sensors",
            frames.SelectMany(frame => frame.Notes.Sensors.Select(reading => (frame.Tick, reading)))
        )
            .Number("t", "s", "When it was measured, or for a real car when it reached the host", row =>
                scenario.Rate.SecondsIn(row.Tick)
            )
            .Text("name", "The car", row => scenario.Cars[row.Reading.Car].Name)
            .Number("bumped", "", "1 if its bump switch was pressed", row => row.Reading.IsBumped ? 1 : 0)
            .Number("ahead", "m", "From its rim to what lies ahead, up to the sensor's range", row => row.Reading.Ahead)
            .Number("behind", "m", "The same behind", row => row.Reading.Behind)
            .Build();

    public static string NameOf(BodyKind kind) => $"{kind}".ToLowerInvariant();
}
