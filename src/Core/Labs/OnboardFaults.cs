using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Labs;

/// <summary>Checks that a lab and its cars' firmware can do what <c>compute: onboard</c> asks.</summary>
internal static class OnboardFaults
{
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

        foreach (var (_, car) in cars)
        {
            if (WhyNot(car) is { } reason)
                yield return $"{car.Name} cannot compute onboard: {reason}. Change that, or set its compute to host.";
        }
    }

    private static string? WhyNot(CarSpec car) =>
        car switch
        {
            { Vehicle.Kind: VehicleKind.Differential } => "the firmware steers only mecanum and ackermann cars",
            { Goals.Length: > 1 } or { Roams: not null } or { Planner: not null } => "the firmware knows one goal and no planner",
            { Encounter: not null } or { Schedule.SetsOff: > 0 } or { Schedule.Cues.IsEmpty: false } =>
                "the firmware has no encounters, cues or late starts",
            { Senses: not null } => "the firmware does not limit its senses",
            _ => car.Behaviours.Select(OnboardSettings.WhyNot).FirstOrDefault(reason => reason is not null),
        };
}
