using SwarmActors.Core.Acts;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Journal;

namespace SwarmActors.Recording.Verdicts;

/// <summary>Something that happened at one tick, in words.</summary>
internal sealed record TimedText(int Tick, string Text);

/// <summary>
/// Collects from a run's frames what its <see cref="Verdict"/> tells: contacts, the closest approach, cues and emergency stops. States are
/// rounded as the journal rounds them, so a live run and its file give the same.
/// </summary>
public sealed class RunEvents(Scenario scenario)
{
    // Later contacts and stops are only counted.
    private const int MaxListed = 5;

    private readonly ImmutableArray<Body> _bodies = scenario.ListBodies();
    private readonly WheelchairContacts _chairContacts = new(scenario);
    private readonly Dictionary<(BodyKind Body, BodyKind? With, bool AtFault), int> _contactCounts = [];
    private bool _wasDisarmed;

    /// <summary>The scenario with every act so far applied.</summary>
    public Scenario Scenario { get; private set; } = scenario;

    public ClosestApproach Closest { get; } = new(scenario);

    public CueLog Cues { get; } = new(scenario);

    public bool HasChairArrived { get; private set; }

    public int EmergencyStops { get; private set; }

    /// <summary>How often the wheelchair touched a wall, an obstacle or a person.</summary>
    public int ChairContacts => ContactsOf(BodyKind.Wheelchair, atFault: false, _ => true);

    internal List<TimedText> FirstAtFault { get; } = [];

    internal List<TimedText> FirstOtherContacts { get; } = [];

    internal List<TimedText> FirstStops { get; } = [];

    /// <summary>The first tick in which the cars were braked in order to end the run.</summary>
    internal int? EndingFrom { get; private set; }

    /// <summary>Counts the contacts of the cars or of the wheelchair. One between a car and the wheelchair is the car's.</summary>
    /// <param name="with">Is given null for a wall.</param>
    public int ContactsOf(BodyKind body, bool atFault, Func<BodyKind?, bool> with) =>
        _contactCounts
            .Where(each => each.Key.Body == body && each.Key.AtFault == atFault && with(each.Key.With))
            .Sum(each => each.Value);

    /// <summary>A body as a sentence names it.</summary>
    public string NameOf(int id) => _bodies[id].Kind == BodyKind.Wheelchair ? "the wheelchair" : _bodies[id].Name;

    public void Note(Frame frame)
    {
        Scenario = Scenario.After(frame);
        HasChairArrived |= Scenario.ChairGoal?.Holds(MotionCodec.Rounded(frame.States[Scenario.Cars.Length]).Position) == true;
        EndingFrom ??= frame.Notes.Circumstances.Stop ? frame.Tick : null;
        Closest.Note(frame);
        Cues.Note(frame, Scenario);
        foreach (var contact in frame.Notes.Contacts)
        {
            Count(BodyKind.Car, contact.Other, contact.AtFault);
            List(contact.AtFault ? FirstAtFault : FirstOtherContacts, frame, contact.Describe(NameOf));
        }

        foreach (var other in _chairContacts.BegunIn(frame, Scenario))
        {
            Count(BodyKind.Wheelchair, other == WheelchairContactCheck.Walls ? null : other, atFault: false);
            List(FirstOtherContacts, frame, _chairContacts.Check.Describe(other));
        }

        if (frame.Notes.IsDisarmed && !_wasDisarmed)
        {
            EmergencyStops++;
            List(FirstStops, frame, $"emergency stop {frame.Notes.DescribeStop()}");
        }

        _wasDisarmed = frame.Notes.IsDisarmed;
    }

    private static void List(List<TimedText> list, Frame frame, string text)
    {
        if (list.Count < MaxListed)
            list.Add(new TimedText(frame.Tick, text));
    }

    private void Count(BodyKind body, int? other, bool atFault)
    {
        var key = (body, other is { } id ? _bodies[id].Kind : (BodyKind?)null, atFault);
        _contactCounts[key] = _contactCounts.GetValueOrDefault(key) + 1;
    }
}
