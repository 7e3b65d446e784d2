using System.Text.Json;
using SwarmActors.Core.Labs;

namespace SwarmActors.Gateways.Ros;

/// <summary>Checks the topics that a lab file names against those that ROS has.</summary>
internal sealed class TopicCheck
{
    private const int MaxSuggestions = 8;

    private readonly Dictionary<string, string> _types = [];

    /// <param name="listing">The answer of <see cref="RosMessages.Topics"/>.</param>
    public TopicCheck(JsonElement listing)
    {
        foreach (
            var (name, type) in listing.GetProperty("topics").EnumerateArray().Zip(listing.GetProperty("types").EnumerateArray())
        )
        {
            _types[$"{name}"] = $"{type}".Replace("/msg/", "/", StringComparison.Ordinal);
            IsRos2 |= _types[$"{name}"] != $"{type}";
        }
    }

    public bool IsRos2 { get; }

    /// <summary>As ROS 1 spells it; null if there is no such topic.</summary>
    public string? TypeOf(string topic) => _types.GetValueOrDefault(topic);

    /// <param name="mustExist">False for a topic that this program creates.</param>
    public string? FaultOf(RosTopic topic, bool mustExist)
    {
        if (_types.TryGetValue(topic.Name, out var type))
        {
            var remedy =
                !mustExist ? $"Choose another ros.{(topic.Type == RosTopic.LaserScan ? "scan" : "prefix")}"
                : RosTopic.Keys.TryGetValue(type, out var key)
                && IsCommand(type) == IsCommand(topic.Type)
                && topic.Type != RosTopic.Bool
                    ? $"Write {key}: in place of {RosTopic.Keys[topic.Type]}:"
                : "Name another topic";
            return type == topic.Type
                ? null
                : $"{topic.Name} carries {type}, and must carry {topic.Type}. {remedy} in the lab file.";
        }

        var sameType = _types
            .Where(other => other.Value == topic.Type)
            .Select(other => other.Key)
            .Order(StringComparer.Ordinal)
            .Take(MaxSuggestions);
        return mustExist
            ? $"ROS has no topic {topic.Name}. Start the node that {(IsCommand(topic.Type) ? "obeys" : "publishes")} it, or correct the name. "
                + $"Of type {topic.Type} it has {string.Join(", ", sameType.DefaultIfEmpty("none"))}."
            : null;
    }

    private static bool IsCommand(string type) => type is RosTopic.Twist or RosTopic.TwistStamped;
}
