using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Labs;

/// <summary>Checks that a lab and its cars' firmware can do what <c>compute: onboard</c> asks.</summary>
internal static class OnboardFaults
{
    // The host cannot correct an onboard car's steering, so most of what the guard allows for errors in it must be left.
    private const double MaxTrim = 0.04;
    private const double MaxWheelbaseError = 0.1;

    private const double MaxGain = CarFrame.Largest / 1000.0;
    private const double MaxCoordinate = CarFrame.Largest / OnboardSettings.PositionsPerMetre;

    /// <summary>A message for each failed check.</summary>
    public static IEnumerable<string> Of(LabRun run)
    {
        var cars = run
            .Lab.Cars.Select(real => (Real: real, Spec: run.Scenario.Cars.First(car => car.Name == real.Name)))
            .Where(car => car.Spec.IsOnboard)
            .ToList();
        if (cars is [])
            yield break;

        if (run.Lab.Radio is not { Broadcast: true } || cars.Exists(car => car.Real.Topic is not null))
            yield return "onboard cars need an XBee that broadcasts in API mode. Use such a radio, or set compute: host.";

        if (OnboardBroadcast.BodiesOf(run.Scenario).Length is var bodies and > OnboardBroadcast.MostBodies)
            yield return $"an onboard car can know of {OnboardBroadcast.MostBodies} bodies, and the scenario has {bodies} with its leader and obstacles. Use fewer, or set compute: host.";

        foreach (
            var body in OnboardBroadcast
                .BodiesOf(run.Scenario)
                .Where(body => body.Shape.Extent > OnboardBroadcast.MaxRadius || IsTooFar(body.Start.Position))
        )
        {
            yield return $"an onboard car knows only bodies within {MaxCoordinate:0} m of the origin that fit a radius of {OnboardBroadcast.MaxRadius} m, unlike {body.Name}. Change that, or set compute: host.";
        }

        if (run.Scenario.Arena is { } arena && IsTooFar(new Vec2(arena.Width, arena.Height) / 2))
            yield return $"an onboard car knows only walls within {MaxCoordinate:0} m of the origin. Use a smaller arena, or set compute: host.";

        foreach (var (_, car) in cars)
        {
            if (WhyNot(car) is { } reason)
                yield return $"{car.Name} cannot compute onboard: {reason}. Change that, or set its compute to host.";
        }
    }

    private static bool IsTooFar(Vec2 point) => Math.Max(Math.Abs(point.X), Math.Abs(point.Y)) > MaxCoordinate;

    private static string? WhyNot(CarSpec car) =>
        car switch
        {
            { Vehicle.Kind: VehicleKind.Differential } => "the firmware steers only mecanum and ackermann cars",
            { Goals.Length: > 1 } or { Roams: not null } or { Planner: not null } => "the firmware knows one goal and no planner",
            { Encounter: not null } or { Schedule.SetsOff: > 0 } or { Schedule.Cues.IsEmpty: false } =>
                "the firmware has no encounters, cues or late starts",
            { Goals: [var goal] } when IsTooFar(goal) => $"its goal is over {MaxCoordinate:0} m from the origin",
            { Vehicle.Helm: { Kp: > MaxGain } or { Ki: > MaxGain } or { Kd: > MaxGain } } =>
                "its pid is too large for the firmware's fixed point",
            { Vehicle.Calibration.SteeringTrim: > MaxTrim or < -MaxTrim } =>
                "its steering needs a trim, so correct SERVO_CENTRE in its firmware and calibrate it again",
            { Vehicle.Calibration.Wheelbase: { } measured }
                when Math.Abs(measured / car.Vehicle.Wheelbase - 1) > MaxWheelbaseError =>
                $"it turns as with a wheelbase of {measured} m, which the scenario must then give it",
            { Senses: not null } => "the firmware does not limit its senses",
            _ => car.Behaviours.Select(OnboardSettings.WhyNot).FirstOrDefault(reason => reason is not null),
        };
}
