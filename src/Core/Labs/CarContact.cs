namespace SwarmActors.Core.Labs;

/// <summary>How one car has answered.</summary>
/// <param name="Unanswered">Questions since its last answer.</param>
/// <param name="RoundTrips">Seconds, for the newest answers.</param>
public sealed record CarContact(
    LabCar Car,
    int Asked,
    int Answered,
    int Unanswered,
    CarAnswer? Answer,
    ImmutableList<double> RoundTrips
)
{
    public double? MedianRoundTrip => RoundTrips.IsEmpty ? null : RoundTrips.Sort()[RoundTrips.Count / 2];
}
