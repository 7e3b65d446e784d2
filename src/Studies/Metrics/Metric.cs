using SwarmActors.Core.Bodies;
using SwarmActors.Core.Runs;
using SwarmActors.Recording.Verdicts;

namespace SwarmActors.Studies.Metrics;

/// <summary>One figure of a run. Unless it names the cars, it is of the wheelchair.</summary>
/// <param name="Key">Its column. Scripts depend on these: add to them, and never rename one.</param>
/// <param name="Of">Null where the run has no such figure.</param>
public sealed record Metric(string Group, string Key, string Label, string Unit, Func<RunMeasurement, double?> Of)
{
    public static ImmutableArray<Metric> All { get; } =
    [
        new("Outcome", "reached", "Wheelchair reached its goal", "", run =>
            run.Scenario.ChairGoal is null ? null : Flag(run.Chair?.ArrivedAt is not null)
        ),
        new("Outcome", "time", "Time", "s", run => run.Chair?.Seconds),
        new("Outcome", "path_length", "Path length", "m", run => run.Chair?.Length),
        new("Outcome", "path_efficiency", "Straight distance over path length", "", run => run.Chair?.Efficiency),
        new("Outcome", "stalled_time", "Time stalled", "s", run => run.Chair?.StalledSeconds),
        new("Outcome", "final_distance", "Final distance to the goal", "m", run => run.Chair?.FinalDistance),
        new("Encounters", "lead", "Mean lead achieved", "s", run =>
            run.Encounters.Meetings.DistinctBy(meeting => meeting.Asked < 0).Count() > 1 ? null : MeanLead(run, _ => true)
        ),
        new("Encounters", "lead_ahead", "Mean lead of cars that go first", "s", run => MeanLead(run, asked => asked >= 0)),
        new("Encounters", "lead_behind", "Mean lead of cars that go after", "s", run => MeanLead(run, asked => asked < 0)),
        new("Encounters", "lead_error", "Largest error of a lead", "s", run =>
            run.Encounters.Meetings.Max(meeting => meeting.Lead is { } lead ? Math.Abs(lead - meeting.Asked) : (double?)null)
        ),
        new("Encounters", "encounters_missed", "Encounters missed", "", run =>
            run.Encounters.Meetings is [] ? null : run.Encounters.Meetings.Count(meeting => meeting.Missed is not null)
        ),
        new("Cues", "cue_time", "Time of the cue", "s", run => run.MainCue?.Time),
        new("Cues", "reaction_time", "Reaction time to the cue", "s", run => run.ReactionTimeTo(run.MainCue)),
        new("Cues", "cues_missed", "Cues missed", "", run => CountCues(run, cue => cue.Missed is not null)),
        new("Cues", "cues_softened", "Cues that the guard softened", "", run => CountCues(run, cue => cue.Softened is not null)),
        new("Clearance", "least_wall_gap", "Least gap to a wall or obstacle", "m", run => run.Clearance?.WallGap.Least),
        new("Clearance", "mean_wall_gap", "Mean gap to a wall or obstacle", "m", run => run.Clearance?.WallGap.Mean),
        new("Passage", "passage_time", "Time at the line", "s", run => run.ChairPassage?.Time),
        new("Passage", "passage_duration", "Time to pass the line", "s", run => run.Clearance?.PassageSeconds),
        new("Passage", "passage_gap", "Least gap to the frame at the line", "m", run => run.Clearance?.PassageGap.Least),
        new("Passage", "passage_order", "Order at the line", "", run => run.ChairPassage?.Order),
        new("Contact", "contacts", "Contacts that were a car's fault", "", run => run.Summary.Tally.Contacts),
        new("Contact", "car_into_car", "Car into car", "", run =>
            run.Events.ContactsOf(BodyKind.Car, atFault: true, kind => kind == BodyKind.Car)
        ),
        new("Contact", "car_into_wheelchair", "Car into the wheelchair", "", run =>
            run.Events.ContactsOf(BodyKind.Car, atFault: true, kind => kind == BodyKind.Wheelchair)
        ),
        new("Contact", "car_into_wall", "Car into a wall", "", run =>
            run.Events.ContactsOf(BodyKind.Car, atFault: true, kind => kind is null)
        ),
        new("Contact", "car_into_obstacle", "Car into anything else", "", run =>
            run.Events.ContactsOf(BodyKind.Car, atFault: true, kind => kind is not (null or BodyKind.Car or BodyKind.Wheelchair))
        ),
        new("Contact", "wheelchair_into_car", "Wheelchair into a car", "", run =>
            run.Events.ContactsOf(BodyKind.Car, atFault: false, kind => kind == BodyKind.Wheelchair)
        ),
        new("Contact", "obstacle_into_car", "Anything else into a car", "", run =>
            run.Events.ContactsOf(BodyKind.Car, atFault: false, kind => kind != BodyKind.Wheelchair)
        ),
        new("Contact", "wheelchair_into_wall", "Wheelchair into a wall", "", run => ChairContacts(run, null)),
        new("Contact", "wheelchair_into_obstacle", "Wheelchair into an obstacle", "", run =>
            ChairContacts(run, BodyKind.Obstacle)
        ),
        new("Contact", "wheelchair_into_person", "Wheelchair touching a person", "", run => ChairContacts(run, BodyKind.Person)),
        new("Nearness", "closest_approach", "Closest approach of a car, in the whole run", "m", run =>
            run.Summary.Tally.LeastChairGap
        ),
        new("Nearness", "least_gap", "Least gap, up to the goal", "m", run => run.Proximity?.Gap.Least),
        new("Nearness", "mean_gap", "Mean gap to the nearest car", "m", run => run.Proximity?.Gap.Mean),
        new("Nearness", "intimate_share", "Share of time under 0.45 m", "", run => run.Proximity?.InIntimate.Mean),
        new("Nearness", "personal_share", "Share of time at 0.45 to 1.2 m", "", run => run.Proximity?.InPersonal.Mean),
        new("Nearness", "social_share", "Share of time at 1.2 to 3.6 m", "", run => run.Proximity?.InSocial.Mean),
        new("Nearness", "under_half_metre_share", "Share of time under 0.5 m", "", run => run.Proximity?.UnderHalf.Mean),
        new("Nearness", "density", "Mean density within 2.5 m", "per m²", run => run.Proximity?.Density.Mean),
        new("Nearness", "greatest_density", "Greatest density within 2.5 m", "per m²", run => run.Proximity?.Density.Greatest),
        new("Risk", "least_time_to_collision", "Least time to collision", "s", run => run.Proximity?.TimeToCollision.Least),
        new("Smoothness", "least_speed", "Least speed", "m/s", run => run.Chair?.Speed.Least),
        new("Smoothness", "mean_speed", "Mean speed", "m/s", run => run.Chair?.Speed.Mean),
        new("Smoothness", "greatest_speed", "Greatest speed", "m/s", run => run.Chair?.Speed.Greatest),
        new("Smoothness", "least_acceleration", "Least acceleration", "m/s²", run => run.Chair?.Acceleration.Least),
        new("Smoothness", "mean_acceleration", "Mean acceleration", "m/s²", run => run.Chair?.Acceleration.Mean),
        new("Smoothness", "greatest_acceleration", "Greatest acceleration", "m/s²", run => run.Chair?.Acceleration.Greatest),
        new("Smoothness", "least_jerk", "Least jerk", "m/s³", run => run.Chair?.Jerk.Least),
        new("Smoothness", "mean_jerk", "Mean jerk", "m/s³", run => run.Chair?.Jerk.Mean),
        new("Smoothness", "greatest_jerk", "Greatest jerk", "m/s³", run => run.Chair?.Jerk.Greatest),
        new("Smoothness", "heading_change", "Summed change of direction", "°", run => run.Chair?.Turning),
        new("Smoothness", "goal_angle", "Mean angle to the goal", "°", run => run.Chair?.GoalAngle.Mean),
        new("Shared control", "assist_interventions", "Interventions of the assist", "", run => run.SharedControl.Interventions),
        new("Shared control", "assist_share", "Share of time intervening", "", run => run.SharedControl.Intervening.Mean),
        new("Shared control", "agreement", "Agreement of joystick and command", "", run => run.SharedControl.Agreement.Mean),
        new("Shared control", "joystick_fluency", "Fluency of the joystick", "", run => run.SharedControl.JoystickFluency.Mean),
        new("Shared control", "command_fluency", "Fluency of the command", "", run => run.SharedControl.CommandFluency.Mean),
        new("Disturbance", "force_on_wheelchair", "Social force on the wheelchair", "m/s", run => run.Proximity?.ForceOn),
        new("Disturbance", "force_by_wheelchair", "Social force by the wheelchair", "m/s", run => run.Proximity?.ForceBy),
        new("Disturbance", "mean_delay", "Mean delay of a car", "s", run => run.Delays.Average()),
        new("Disturbance", "greatest_delay", "Greatest delay of a car", "s", run => run.Delays.Max()),
        new("Cars", "cars", "Cars", "", run => run.Scenario.CarsInPlay),
        new("Cars", "arrived", "At their last goal at the end", "", run => run.Summary.Tally.Arrived),
        new("Cars", "goals_passed", "Goals passed", "", run => run.Summary.Tally.GoalsPassed),
        new("Cars", "least_car_gap", "Least gap between cars", "m", run => run.Summary.Tally.LeastCarGap),
        new("Cars", "car_time", "Cars' mean time", "s", run => OfCars(run, car => car.Seconds)),
        new("Cars", "car_path_length", "Cars' mean path length", "m", run => OfCars(run, car => car.Length)),
        new("Cars", "car_path_efficiency", "Cars' mean straight distance over path length", "", run =>
            OfCars(run, car => car.Efficiency)
        ),
        new("Cars", "car_stalled_time", "Cars' mean time stalled", "s", run => OfCars(run, car => car.StalledSeconds)),
        new("Cars", "car_speed", "Cars' mean speed", "m/s", run => OfCars(run, car => car.Speed.Mean)),
        new("Cars", "car_acceleration", "Cars' mean acceleration", "m/s²", run => OfCars(run, car => car.Acceleration.Mean)),
        new("Cars", "car_jerk", "Cars' mean jerk", "m/s³", run => OfCars(run, car => car.Jerk.Mean)),
        new("Cars", "car_heading_change", "Cars' mean summed change of direction", "°", run => OfCars(run, car => car.Turning)),
        new("Group", "formation_error", "Mean formation error", "m", run => run.GroupMetrics.Error.Mean),
        new("Group", "final_formation_error", "Final formation error", "m", run => run.GroupMetrics.Error.Last),
        new("Group", "spacing", "Mean distance to the nearest car", "m", run => run.GroupMetrics.Spacing.Mean),
        new("Group", "alignment", "Alignment", "", run => run.GroupMetrics.Alignment.Mean),
        new("Group", "phase_lag", "Phase lag behind the leader", "°", run => run.GroupMetrics.PhaseLag.Mean),
        new("Apparatus", "guarded", "The guard was on", "", run => Flag(run.Scenario.Guarded)),
        new("Apparatus", "real_cars", "Real cars", "", run => run.Scenario.RealBodies.Count(body => body.Kind == BodyKind.Car)),
        new("Apparatus", "ride_cut_short", "The cars ended the run during the ride", "", run =>
            run.Chair is null ? null : Flag(run.IsRideCutShort)
        ),
        new("Apparatus", "faulted", "The crowd stopped for a fault", "", run => Flag(HasFaulted(run))),
        new("Apparatus", "emergency_stops", "Emergency stops", "", run => run.Events.EmergencyStops),
        new("Apparatus", "interrupted", "A fault or an emergency stop", "", run =>
            Flag(HasFaulted(run) || run.Events.EmergencyStops > 0)
        ),
        new("Apparatus", "pose_age", "Mean age of a pose", "ms", run => run.SystemHealthMetrics.PoseAge.Mean),
        new("Apparatus", "greatest_pose_age", "Greatest age of a pose", "ms", run => run.SystemHealthMetrics.PoseAge.Greatest),
        new("Apparatus", "pose_loss", "Share of poses not trusted", "", run => run.SystemHealthMetrics.PoseLoss.Mean),
        new("Apparatus", "command_loss", "Share of commands missed or lost", "", run => run.SystemHealthMetrics.CommandLoss.Mean),
        new("Apparatus", "guard_interventions", "Commands that the guard changed", "", run => run.Summary.Tally.Interventions),
        new("Apparatus", "fault_strikes", "Strikes of faults", "", run => run.Summary.Tally.Strikes),
        new("Apparatus", "ticks", "Ticks", "", run => run.Summary.Tally.Ticks),
        new("Apparatus", "lost_ticks", "Ticks in which a busy PC sent no command", "", run => run.Summary.Tally.LostTicks),
        new("Apparatus", "uncounted_seconds", "Time that no tick counts", "s", run => run.TimeAxis.UncountedSeconds),
        new("Apparatus", "missed_deadlines", "Missed deadlines", "", run => run.Summary.Timing.MissedDeadlines),
        new("Apparatus", "latency_p50", "Median latency", "ms", run => run.Summary.Timing.MedianLatency.TotalMilliseconds),
        new("Apparatus", "latency_p99", "99th percentile of latency", "ms", run =>
            run.Summary.Timing.P99Latency.TotalMilliseconds
        ),
        new("Apparatus", "latency_max", "Greatest latency", "ms", run => run.Summary.Timing.MaxLatency.TotalMilliseconds),
        new("Apparatus", "loop_seconds", "Wall time", "s", run => run.Summary.Timing.LoopSeconds),
    ];

    /// <summary>Whether it depends on the computer's speed, and so differs between equal runs.</summary>
    internal bool IsWallClock => Key is "missed_deadlines" or "latency_p50" or "latency_p99" or "latency_max" or "loop_seconds";

    /// <summary>Whether it is of the wheelchair's own motion, and so changes with how much of the ride a run holds.</summary>
    internal bool IsOfRide => Group is "Outcome" or "Smoothness" or "Shared control" or "Clearance";

    /// <summary>Its label and unit, as an axis has them.</summary>
    internal string Title => Unit == "" ? Label : $"{Label} ({Unit})";

    public static Metric Named(string key) => All.First(metric => metric.Key == key);

    private static double Flag(bool holds) => holds ? 1 : 0;

    private static double? MeanLead(RunMeasurement run, Func<double, bool> isAsked) =>
        run.Encounters.Meetings.Where(meeting => isAsked(meeting.Asked)).Average(meeting => meeting.Lead);

    private static double? CountCues(RunMeasurement run, Func<CueResult, bool> counts) =>
        run.Events.Cues.Results is [_, ..] cues ? cues.Count(counts) : null;

    private static bool HasFaulted(RunMeasurement run) =>
        run.SystemHealthMetrics.HasStoppedACar || run.Summary.Tally.Parked > 0 || run.Summary.Outcome == Outcome.Failed;

    private static double? ChairContacts(RunMeasurement run, BodyKind? with) =>
        run.Chair is null ? null : run.Events.ContactsOf(BodyKind.Wheelchair, atFault: false, kind => kind == with);

    private static double? OfCars(RunMeasurement run, Func<PathMetrics, double?> figure) =>
        run.Cars.Where(car => car.Seconds is not null).Average(figure);
}
