using System.Text.Json;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Ros;

/// <summary>
/// The protocol state of one connection to rosbridge. It requests ROS's topic list until that matches the lab file, and only
/// then advertises and subscribes. Times are seconds.
/// </summary>
internal sealed class RosbridgeSession(LabSpec lab, RosSpec ros, double startedAt)
{
    private const double TopicListInterval = 1;

    // A peer that loses power does not close the connection, so one that is silent for this long is reopened.
    private const double SilenceTimeout = 3;

    private readonly RosTopic[] _subscribed = [.. lab.Bodies.Select(body => body.Topic).Append(ros.Stop).OfType<RosTopic>()];
    private readonly RosTopic[] _commandTopics = [.. lab.Cars.Select(car => car.Topic).OfType<RosTopic>()];
    private readonly RosTopic[] _ownTopics =
    [
        ros.Heartbeat,
        ros.Trial,
        ros.Events,
        .. ros.CrowdRate > 0 ? [ros.Crowd, ros.Markers] : Array.Empty<RosTopic>(),
        .. ros.Scan is { } scan ? [scan, RosTopic.Transforms] : Array.Empty<RosTopic>(),
    ];
    private readonly List<object> _outgoing = [];
    private readonly StopTopic? _stop = ros.Stop is null ? null : new(ros.Stop);

    // Spare robots are watched so that the checks can find one on the floor. One that is switched off is silent, which is not a
    // fault.
    private readonly RosTopic[] _spares = [.. lab.Spares.Select(car => car.Body.Topic).OfType<RosTopic>()];

    private Dictionary<string, PoseTopic> _poses = [];

    // How ROS's topics differ from the lab file. Null until they have been listed, and empty once the session is open.
    private List<string>? _topicMismatches;
    private double _nextListAt = startedAt;
    private double _listedAt = startedAt;

    public RosHeartbeat Heartbeat { get; } = new();

    public bool IsOpen => _topicMismatches is [];

    public bool IsRos2 { get; private set; }

    /// <inheritdoc cref="StopTopic.IsPressed"/>
    public bool? IsStopPressed => _stop?.IsPressed;

    /// <summary>How often the stop topic's publishers have changed.</summary>
    public int StopPublisherChanges { get; private set; }

    public double NextAt =>
        _outgoing.Count > 0 ? double.NegativeInfinity
        : IsOpen ? Heartbeat.DueAt
        : _nextListAt;

    /// <summary>Why a command could not now be counted on to arrive in time.</summary>
    public IEnumerable<string> LinkFaultsAt(double now) =>
        Heartbeat.RoundTrip is null && _topicMismatches is null or [] && now - _listedAt < TopicListInterval
            ? [$"the connection to {ros.Place} is being made"]
        : _topicMismatches is null ? [$"rosbridge at {ros.Place} has not listed its topics. Check that rosapi is running."]
        : !IsOpen ? _topicMismatches
        : Heartbeat.RoundTrip is null || Heartbeat.LatenessAt(now) > ros.Delay + LabRun.Hiccup
            ?
            [
                $"rosbridge at {ros.Place} takes longer to pass a message on than the guard allows for. Check the network and its load, or raise ros.delay.",
            ]
        : [];

    public IEnumerable<string> TopicFaultsAt(double now) =>
        _subscribed
            .Select(topic => _poses.GetValueOrDefault(topic.Name)?.FaultAt(now))
            .Append(Heartbeat.RoundTrip is null ? null : _stop?.Fault ?? (IsRos2 ? _stop?.ListFaultAt(now) : null))
            .OfType<string>();

    public bool IsDeadAt(double now) => (IsOpen ? Heartbeat.LatenessAt(now) : now - _listedAt) > SilenceTimeout;

    /// <summary>Without a connection it is dropped, since it would come at the wrong time.</summary>
    public void PublishEvent(string text)
    {
        if (IsOpen)
            _outgoing.Add(RosMessages.Publish(ros.Events, new { data = text }));
    }

    /// <summary>What is due, other than commands and the crowd.</summary>
    public List<object> Take(double now, bool isTrial)
    {
        if (!IsOpen && now >= _nextListAt)
        {
            _nextListAt = now + TopicListInterval;
            _outgoing.Add(RosMessages.AskForTopics());
        }
        else if (IsOpen && now >= Heartbeat.DueAt)
        {
            _outgoing.Add(RosMessages.Publish(ros.Heartbeat, new { data = Heartbeat.Send(now) }));
            _outgoing.Add(RosMessages.Publish(ros.Trial, new { data = isTrial }));
        }

        List<object> due = [.. _outgoing];
        _outgoing.Clear();
        return due;
    }

    /// <summary>Handles a message, and returns its pose, if it has one.</summary>
    public RawPose? Receive(JsonElement message, double now)
    {
        var op = message.GetProperty("op");
        if (op.ValueEquals("service_response") && message.GetProperty("result").GetBoolean())
            ReceiveServiceResponse(message.GetProperty("values"), now);
        if (!op.ValueEquals("publish"))
            return null;

        var topic = $"{message.GetProperty("topic")}";
        var msg = message.GetProperty("msg");
        if (topic == ros.Heartbeat.Name)
            Heartbeat.Receive(msg.GetProperty("data").GetInt32(), now);
        else if (topic == ros.Stop?.Name)
            _stop?.Receive(msg.GetProperty("data").GetBoolean());

        return _poses.GetValueOrDefault(topic)?.Read(msg, now);
    }

    private void ReceiveServiceResponse(JsonElement values, double now)
    {
        if (!values.TryGetProperty("publishers", out var publishers))
        {
            if (!IsOpen)
                CheckTopics(new TopicCheck(values), now);
        }
        else if (IsOpen && _stop?.NotePublishers(publishers.EnumerateArray().Select(node => $"{node}"), now) == true)
        {
            StopPublisherChanges++;
            _outgoing.Add(RosMessages.Unsubscribe(_stop.Topic));
            _outgoing.Add(RosMessages.Subscribe(_stop.Topic));
        }
    }

    private void CheckTopics(TopicCheck topics, double now)
    {
        var faults = _subscribed
            .Concat(_commandTopics)
            .Select(topic => topics.FaultOf(topic, mustExist: true))
            .Concat(_ownTopics.Select(topic => topics.FaultOf(topic, mustExist: false)));
        _topicMismatches = [.. faults.OfType<string>()];
        _listedAt = now;
        IsRos2 = topics.IsRos2;
        if (!IsOpen)
            return;

        _poses = _subscribed
            .Where(topic => topic != ros.Stop)
            .Concat(_spares)
            .ToDictionary(topic => topic.Name, topic => new PoseTopic(topic, ros, now));
        _outgoing.AddRange(_commandTopics.Concat(_ownTopics).Select(RosMessages.Advertise));
        _outgoing.AddRange(_subscribed.Concat(_spares).Append(ros.Heartbeat).Select(RosMessages.Subscribe));
    }
}
