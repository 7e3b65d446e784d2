using SwarmActors.Core.Labs;

namespace SwarmActors.Gateways.Radio;

/// <summary>
/// Matches the cars' answers to the polls that were sent, and detects a car that does not answer. Times are seconds.
/// </summary>
internal sealed class CarLinkMonitor(ImmutableArray<LabCar> cars)
{
    // Consecutive polls that a car may leave unanswered before it is reported.
    private const int MaxUnansweredPolls = 8;
    private const int RoundTripsKept = 15;

    private readonly CarContact[] _contacts = [.. cars.Select(car => new CarContact(car, 0, 0, 0, null, []))];

    // By car and sequence number.
    private readonly Dictionary<(int Car, int Sequence), double> _polledAt = [];
    private readonly CarAnswer?[] _newAnswers = new CarAnswer?[cars.Length];

    public ImmutableArray<CarContact> Contacts => [.. _contacts];

    public IEnumerable<string> Outages =>
        _contacts
            .Where(contact => contact.Unanswered > MaxUnansweredPolls)
            .Select(contact => $"{contact.Car.Name} does not answer. Check its battery and its radio.");

    public void RecordPoll(int car, CarFrame poll, double now)
    {
        _polledAt[(car, poll.Sequence)] = now;
        _contacts[car] = _contacts[car] with { Asked = _contacts[car].Asked + 1, Unanswered = _contacts[car].Unanswered + 1 };
    }

    /// <summary>
    /// Returns whether the frame answers a poll. A chain of radios also returns the frames that no car consumed.
    /// </summary>
    public bool TryRecordAnswer(CarFrame frame, double now)
    {
        var car = Array.FindIndex(_contacts, contact => contact.Car.Address == frame.Address);
        if (frame.Kind != FrameKind.Answer || !_polledAt.Remove((car, frame.Sequence), out var polledAt))
            return false;

        var answer = CarAnswer.In(frame);
        var contact = _contacts[car];
        _newAnswers[car] = answer with { Bumped = answer.Bumped || _newAnswers[car]?.Bumped == true };
        _contacts[car] = contact with
        {
            Answered = contact.Answered + 1,
            Unanswered = 0,
            Answer = answer,
            RoundTrips = [.. contact.RoundTrips.TakeLast(RoundTripsKept - 1), now - polledAt],
        };
        return true;
    }

    /// <summary>A car's answer, if it has given one since this was last called.</summary>
    public CarAnswer? TakeNewAnswer(int car)
    {
        var answer = _newAnswers[car];
        _newAnswers[car] = null;
        return answer;
    }
}
