using SwarmActors.Core.Labs;

namespace SwarmActors.Scenarios.Labs;

/// <summary>
/// Checks each car's radio answers: that they arrive in time, and that its firmware matches the lab file and the scenario.
/// </summary>
public static class RadioCheck
{
    // The fewest answers from which a round trip is evaluated.
    private const int MinAnswers = 3;

    // Seconds that an answer may spend in a USB adapter and the operating system. Commands do not have this delay.
    private const double ReturnPathDelay = 0.003;

    /// <param name="failure">Why the radio is lost, if it is.</param>
    /// <param name="knowsVehicles">Whether the scenario says what kind each car must be.</param>
    public static IEnumerable<Finding> Findings(
        LabRun run,
        string? failure,
        ImmutableArray<CarContact> contacts,
        bool knowsVehicles
    )
    {
        if ((run.Lab.Radio, run.Budget) is not ({ } radio, not null))
            return [];
        var how =
            radio.Mode == RadioMode.Transparent ? "along a chain"
            : radio.Broadcast ? "by broadcast"
            : "by unicast";
        var heading = new Finding(
            "radio",
            failure ?? $"{radio.Place}, {RadioSpec.NameOf(radio.Mode)} at {radio.Baud} baud, {how}",
            failure is not null
        );
        return failure is null
            ? [heading, .. contacts.Select(contact => CheckCar(run, radio, contact, knowsVehicles))]
            : [heading];
    }

    private static Finding CheckCar(LabRun run, RadioSpec radio, CarContact contact, bool knowsVehicles)
    {
        var car = contact.Car;
        if (contact is not { Answer: { } answer } || contact.RoundTrips.Count < MinAnswers || contact.Unanswered > MinAnswers)
        {
            return Fault(
                $"{car.Name} does not answer at address {car.Address}. Check its battery, that its firmware has that address, mode and baud rate, and its radio's settings."
            );
        }

        // The quickest answer is the one that this computer delayed least.
        var trip = contact.RoundTrips.Min();
        var spec = run.Scenario.Cars.First(part => part.Name == car.Name);
        var vehicle = spec.Vehicle;
        var kind = answer.Obeys == FrameKind.Steer ? "ackermann" : "mecanum";
        return knowsVehicles && answer.Obeys != LabRun.CommandFor(vehicle)
                ? Fault(
                    $"{car.Name} is built as {kind}, and the scenario makes it {vehicle.Kind.ToString().ToLowerInvariant()}. Use another car, or add --set defaults.vehicle={kind}."
                )
            : Math.Abs(answer.Timeout - radio.Timeout) > 0.001
                ? Fault(
                    $"the firmware of {car.Name} times out after {answer.Timeout} s, and radio.timeout is {radio.Timeout}. Make them the same."
                )
            : spec.IsOnboard && !answer.CanCompute
                ? Fault(
                    $"the firmware of {car.Name} cannot compute onboard. Build it with -DONBOARD=1 and flash it, or set its compute to host."
                )
            : answer.Bumped ? Fault($"the bump switch of {car.Name} is pressed. Free it.")
            : trip > run.RoundTrip + ReturnPathDelay
                ? Fault(
                    $"{car.Name} takes {trip * 1000:0} ms to answer, which is longer than the guard allows for. Shorten the adapter's latency timer, or set radio.delay to {radio.Delay + (trip - run.RoundTrip) / 2 + ReturnPathDelay:0.000}."
                )
            : new Finding(
                car.Name,
                $"{kind}, {answer.Volts:0.0} V, answered {contact.Answered} of {contact.Asked}, round trip {trip * 1000:0.0} ms, firmware {answer.Version}{(answer.CanCompute ? " with onboard" : "")}"
            );

        Finding Fault(string text) => new(car.Name, text, IsFault: true);
    }
}
