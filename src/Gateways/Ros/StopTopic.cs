using SwarmActors.Core.Labs;

namespace SwarmActors.Gateways.Ros;

/// <summary>
/// The emergency stop's topic, on one connection. Under ROS 2, rosbridge fixes a subscription's QoS to suit the publishers that
/// exist when it subscribes. If one of them is latched, it receives nothing from one that is not. So under ROS 2 the topic must
/// have only one publisher.
/// </summary>
internal sealed class StopTopic(RosTopic topic)
{
    // Seconds for which the list of publishers is trusted. It is asked for four times a second.
    private const double PublisherListLifetime = 2;

    private bool? _lastValue;
    private double _listedAt = double.NegativeInfinity;
    private string[]? _publishers;

    public RosTopic Topic => topic;

    /// <summary>
    /// Null until a message has arrived. Several publishers count as pressed, because a stop from one of them might not be
    /// received.
    /// </summary>
    public bool? IsPressed => _publishers?.Length > 1 ? true : _lastValue;

    /// <summary>Why no car may move; null if they may.</summary>
    public string? Fault =>
        _publishers is { Length: > 1 } nodes
            ? $"the emergency stop on {topic.Name} has {nodes.Length} publishers ({string.Join(", ", nodes)}), and rosbridge may not receive from them all. Merge them in one node, and only then arm."
            : _lastValue switch
            {
                null =>
                    $"nothing has come on {topic.Name}, so the emergency stop may be pressed. Have its node publish it repeatedly.",
                true => $"the emergency stop on {topic.Name} is pressed. Release it, and only then arm.",
                false => null,
            };

    /// <summary>Under ROS 2: why no car may move, if the publishers are not known. Null if they are.</summary>
    public string? ListFaultAt(double now) =>
        now - _listedAt > PublisherListLifetime
            ? $"rosapi has not said who publishes {topic.Name}, so a stop could be missed. Check that it is running, and that /rosapi/publishers may be called."
            : null;

    public void Receive(bool isPressed) => _lastValue = isPressed;

    /// <summary>
    /// Returns whether the publishers have changed. If so, a stop may have been missed, and the subscription's QoS may not suit
    /// them.
    /// </summary>
    public bool NotePublishers(IEnumerable<string> nodes, double now)
    {
        _listedAt = now;
        var before = _publishers;
        _publishers = [.. nodes.Order(StringComparer.Ordinal)];
        if (before is null || before.SequenceEqual(_publishers))
            return false;
        _lastValue = null;
        return true;
    }
}
