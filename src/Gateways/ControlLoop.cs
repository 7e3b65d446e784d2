using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;

namespace SwarmActors.Gateways;

/// <summary>
/// What happens in one tick. <see cref="GatewayActor"/> feeds it messages, and sends the messages that it yields.
/// </summary>
internal sealed class ControlLoop(Scenario scenario, IBackEnd backEnd, TimeProvider time)
{
    private readonly Guard _guard = new(scenario);
    private readonly ChoiceCheck _choiceCheck = new(scenario.Rate);
    private Scenario? _revised;
    private int _lostTicks;

    /// <summary>
    /// The cars' answer to the <see cref="OpenRound"/> that a tick has yielded. Set it before the tick is resumed.
    /// </summary>
    public RoundClosed? Decisions { get; set; }

    /// <summary>
    /// One tick, from poses to commands. It yields an <see cref="OpenRound"/> if the cars are to decide, and last a
    /// <see cref="TickFinished"/>.
    /// </summary>
    public IEnumerator<object> Tick(BeginTick tick)
    {
        ApplyScenarioChanges(tick.Revised);
        if (scenario.Assist is null)
            backEnd.SteerWheelchair(tick.Imposed.ControllerCommand);
        var startedAt = time.GetTimestamp();

        // 1. Sense: read the tracker or step the simulator, and estimate every pose.
        var observation = WithChoicesChecked(backEnd.Observe(tick.Tick, tick.Strikes));

        // 2. Find whether anything stops all the cars.
        var stop = StopReasons.For(tick, observation, scenario.Cars.Length);
        _lostTicks += stop == StopReason.TickLost ? 1 : 0;

        // 3. Decide: each car's actor works out its command. The tick waits here until all have answered, or until its deadline.
        Decisions = null;
        if (!stop.SendsNothing())
            yield return RequestDecisions(tick, observation);
        var decisions = Decisions ?? NoDecisions(tick);

        // 4. Guard: limit each command to one from which its car can still stop safely.
        var commands = _guard.Filter(observation.Poses, decisions.Wanted, decisions.Joints, stop: stop != StopReason.None);
        _choiceCheck.Note(tick.Tick, commands);

        // 5. Act: send the commands to the radio, ROS or the simulator.
        if (!stop.SendsNothing())
            backEnd.Send(commands);
        var steering = SteeringOf(tick, observation, decisions);
        if (scenario.Assist is not null)
            backEnd.SteerWheelchair(steering?.Command);

        // 6. Report: the run checks the frame for contacts, shows it and records it.
        var latency = time.GetElapsedTime(startedAt);
        yield return new TickFinished(
            FrameOf(tick, observation, decisions, commands, steering),
            commands.Interventions,
            latency,
            OldestPoseAge(observation),
            stop
        );
    }

    private static Frame FrameOf(
        BeginTick tick,
        Observation observation,
        RoundClosed decisions,
        GuardedCommands commands,
        ChairSteering? steering
    )
    {
        // The round has applied the bodies' imposed disruptions, and reports them together with any others that occurred.
        var disruptions = tick.Imposed.Disruptions.RemoveAll(disruption => !disruption.IsOfAPart).AddRange(decisions.Disruptions);
        var notes = new TickNotes(
            tick.Imposed with
            {
                Disruptions = disruptions,
            },
            decisions.Progress,
            Contacts: [],
            observation.Poses.Absent
        )
        {
            Readings = observation.Readings,
            Troubles = observation.Poses.Troubles,
            Steering = steering,
            SimulatedSensors = observation.Sensors,
        };
        return new Frame(tick.Tick, observation.States, decisions.Wanted, commands.Cars, notes) { Insights = decisions.Insights };
    }

    /// <summary>What the wheelchair is asked to do, before any assist. A controller takes the place of the joystick.</summary>
    private static ChairCommand? ChairInput(BeginTick tick, Observation observation) =>
        tick.Imposed.ControllerCommand ?? observation.Joystick;

    private static double OldestPoseAge(Observation observation) =>
        observation.Poses.Doubts.IsEmpty ? 0 : observation.Poses.Doubts.Max(doubt => doubt.Age);

    // With an assist and no rider, the controller counts as the joystick. A wheelchair whose assist gave no answer is braked.
    private ChairSteering? SteeringOf(BeginTick tick, Observation observation, RoundClosed decisions) =>
        ChairInput(tick, observation) is not { } input ? null
        : scenario.Assist is null ? new ChairSteering(observation.Joystick, input)
        : new ChairSteering(observation.Joystick ?? input, decisions.Assisted ?? default);

    private Observation WithChoicesChecked(Observation observation) =>
        observation is { Readings: { Choices.IsEmpty: false } readings, Poses: var poses }
            ? observation with
            {
                Poses = poses with { Troubles = poses.Troubles.AddRange(_choiceCheck.TroublesIn(readings)) },
            }
            : observation;

    private void ApplyScenarioChanges(Scenario? revised)
    {
        if (revised is null || ReferenceEquals(revised, _revised))
            return;
        _revised = revised;
        _guard.Place(revised.Obstacles);
        backEnd.Revise(revised);
    }

    private OpenRound RequestDecisions(BeginTick tick, Observation observation)
    {
        var bodyDisruptions = tick.Imposed.Disruptions.RemoveAll(disruption => disruption.IsOfAPart);
        var round = new OpenRound(tick.Tick, observation.Poses, bodyDisruptions, tick.Strikes)
        {
            Revised = _revised,
            LostTicks = _lostTicks,
            Watched = tick.Watched,
            ToAssist = scenario.Assist is null ? null : ChairInput(tick, observation),
        };
        _lostTicks = 0;
        return round;
    }

    private RoundClosed NoDecisions(BeginTick tick) =>
        new(tick.Tick, Wanted: [.. new Vec2[scenario.Cars.Length]], Joints: [], Progress: [], Disruptions: []);
}
