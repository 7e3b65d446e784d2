using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Recording.Verdicts;

/// <summary>Follows the wheelchair's contacts from frame to frame. Give it each frame once, in order.</summary>
public sealed class WheelchairContacts(Scenario scenario)
{
    private ImmutableArray<int> _touched = [];

    public WheelchairContactCheck Check { get; } = new(scenario);

    /// <summary>The walls, obstacles and people that the wheelchair begins to touch in this frame.</summary>
    /// <param name="current">The scenario with every act up to this frame applied.</param>
    public ImmutableArray<int> BegunIn(Frame frame, Scenario current)
    {
        var before = _touched;
        _touched = Check.TouchedIn(frame, current);
        return WheelchairContactCheck.BegunIn(frame, _touched, before);
    }

    /// <summary>Whether it begins to touch one of those, or a car.</summary>
    public bool AnyBeginsIn(Frame frame, Scenario current) =>
        !BegunIn(frame, current).IsEmpty || frame.Notes.Contacts.Any(contact => contact.Other == current.Cars.Length);
}
