using System.Text.Json;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Ros;

/// <summary>
/// One connection to rosbridge, as what to say and what was heard. It asks for ROS's topics until they are as the lab file
/// says, and only then opens any. Times are seconds.
/// </summary>
internal sealed class RosbridgeSession(LabSpec lab, RosSpec ros, double startedAt)
{
    private const double AskEvery = 1;

    // A peer that loses power closes nothing, so a connection that stays silent for this long is made anew.
    private const double SilenceTimeout = 3;

    private readonly RosTopic[] _subscribed = [.. lab.Bodies.Select(body => body.Topic).Append(ros.Stop).OfType<RosTopic>()];
    private readonly RosTopic[] _commandTopics = [.. lab.Cars.Select(car => car.Topic).OfType<RosTopic>()];
    private readonly RosTopic[] _own =
    [
        ros.Heartbeat,
        ros.Trial,
        .. ros.CrowdRate > 0 ? [ros.Crowd, ros.Markers] : Array.Empty<RosTopic>(),
    ];
    private readonly List<object> _outgoing = [];
    private readonly StopTopic? _stop = ros.Stop is null ? null : new(ros.Stop);

    // The checks see to it that no spare robot is on the floor. One that is switched off is silent, which is no fault.
    private readonly RosTopic[] _spares = [.. lab.Spares.Select(car => car.Body.Topic).OfType<RosTopic>()];

    private Dictionary<string, PoseTopic> _poses = [];
    private List<string>? _refusals;
    private double _askAt = startedAt;
    private double _listedAt = startedAt;

    public Heartbeat Heartbeat { get; } = new();

    public bool IsOpen => _refusals is [];

    public bool IsRos2 { get; private set; }

    /// <inheritdoc cref="StopTopic.IsPressed"/>
    public bool? IsStopPressed => _stop?.IsPressed;

    /// <summary>How often the stop topic's publishers have changed.</summary>
    public int StopPublisherChanges { get; private set; }

    public double NextAt =>
        _outgoing.Count > 0 ? double.NegativeInfinity
        : IsOpen ? Heartbeat.DueAt
        : _askAt;

    /// <summary>Why a command could not now be counted on to arrive in time.</summary>
    public IEnumerable<string> LinkFaultsAt(double now) =>
        Heartbeat.RoundTrip is null && _refusals is null or [] && now - _listedAt < AskEvery
            ? [$"the connection to {ros.Place} is being made"]
        : _refusals is null ? [$"rosbridge at {ros.Place} has not listed its topics. Check that rosapi is running."]
        : !IsOpen ? _refusals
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

    /// <summary>What is due, other than commands and the crowd.</summary>
    public List<object> Take(double now, bool isTrial)
    {
        if (!IsOpen && now >= _askAt)
        {
            _askAt = now + AskEvery;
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

    /// <summary>Gives the pose in the message, if it has one.</summary>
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
            .Concat(_own.Select(topic => topics.FaultOf(topic, mustExist: false)));
        _refusals = [.. faults.OfType<string>()];
        _listedAt = now;
        IsRos2 = topics.IsRos2;
        if (!IsOpen)
            return;

        _poses = _subscribed
            .Where(topic => topic != ros.Stop)
            .Concat(_spares)
            .ToDictionary(topic => topic.Name, topic => new PoseTopic(topic, ros, now));
        _outgoing.AddRange(_commandTopics.Concat(_own).Select(RosMessages.Advertise));
        _outgoing.AddRange(_subscribed.Concat(_spares).Append(ros.Heartbeat).Select(RosMessages.Subscribe));
    }
}
