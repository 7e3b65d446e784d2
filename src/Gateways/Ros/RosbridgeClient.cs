using System.Text.Json;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Gateways.Ros;

/// <summary>
/// The rosbridge client, without a socket or a thread. It keeps only the newest command for each car, so nothing queues here.
/// Any thread may call it.
/// </summary>
/// <param name="now">Returns the time in seconds.</param>
public sealed class RosbridgeClient(LabRun run, RosSpec ros, Func<double> now)
{
    private readonly object _lock = new();
    private readonly Dictionary<LabCar, Vehicle> _vehicles = run.Lab.RosCars.ToDictionary(
        car => car,
        car => run.Scenario.Cars.First(spec => spec.Name == car.Name).Vehicle
    );
    private readonly Dictionary<LabCar, (CarFrame Frame, double ReadAt)> _commands = [];

    private RosbridgeSession? _session;
    private string _failure = $"rosbridge at {ros.Place} does not answer. Check ros.url, and that it is running.";
    private (CrowdMessages Messages, int Tick, Poses Poses)? _crowd;
    private double _crowdAt = double.NegativeInfinity;
    private bool _isTrial;
    private bool _isStopPressed;

    internal event Action<IReadOnlyList<RawPose>>? PosesReceived;

    /// <summary>
    /// Raised for each message received while the emergency stop is pressed, and when its topic's publishers change.
    /// </summary>
    internal event Action? StopPressed;

    public RosSpec Spec => ros;

    /// <summary>Keeps its value through a lost connection, until the stop topic publishes another.</summary>
    public bool IsStopPressed => Locked(() => _isStopPressed);

    /// <summary>
    /// The request for the stop topic's publishers; null while none is needed. Send it a few times a second, and pass the
    /// response to <see cref="Receive"/>.
    /// </summary>
    public byte[]? PublishersRequest =>
        Locked(() =>
            _session is { IsOpen: true, IsRos2: true } && ros.Stop is { } stop
                ? RosMessages.Encode(RosMessages.AskForPublishers(stop))
                : null
        );

    public bool IsDead => Locked(() => _session?.IsDeadAt(now()) == true);

    public RosbridgeState State =>
        Locked(() =>
            _session is { } session
                ? new RosbridgeState(
                    [.. session.LinkFaultsAt(now()), .. session.TopicFaultsAt(now())],
                    session.Heartbeat.Returned,
                    session.Heartbeat.RoundTrip,
                    session.IsRos2
                )
                : new RosbridgeState([_failure])
        );

    /// <summary>
    /// The link's faults, or else its ROS version and round trip. For <c>swarm doctor</c> and the checks before a run.
    /// </summary>
    public IEnumerable<Finding> Inspect()
    {
        var state = State;
        var findings = state
            .Faults.Select(fault => new Finding("ros", fault, IsFault: true))
            .DefaultIfEmpty(new("ros", $"{ros.Place}, ROS {(state.IsRos2 ? 2 : 1)}, round trip {state.RoundTrip * 1000:0.0} ms"));

        // The load is no fault by itself, because the heartbeat shows whether this server keeps up.
        return state.IsRos2 && RosLoad.Overload(run.Lab) is { } overload
            ? findings.Append(new Finding("ros load", overload))
            : findings;
    }

    public void Connect() => Change(() => _session = new RosbridgeSession(run.Lab, ros, now()));

    public void PublishEvent(string text) => Change(() => _session?.PublishEvent(text));

    /// <param name="reason">The cause and its remedy.</param>
    public void NoteFailure(string reason) =>
        Change(() =>
        {
            _session = null;
            _failure = reason;
        });

    /// <exception cref="InvalidDataException">The bytes are not a rosbridge message.</exception>
    public void Receive(ReadOnlyMemory<byte> json)
    {
        var (pose, mustStop) = Locked(() =>
        {
            var changes = _session?.StopPublisherChanges;
            return (Read(json), _session?.IsStopPressed == true || _session?.StopPublisherChanges != changes);
        });
        if (mustStop)
            StopPressed?.Invoke();
        if (pose is { } received)
            PosesReceived?.Invoke([received]);
    }

    /// <summary>
    /// The messages that are due. With <paramref name="thenWait"/>, it first waits a little for there to be any.
    /// </summary>
    public IEnumerable<byte[]> Take(bool thenWait = false)
    {
        lock (_lock)
        {
            var idle =
                _commands.Count > 0 && _session?.IsOpen == true
                    ? 0
                    : Math.Clamp((_session?.NextAt - now()) ?? 1, 0, RosHeartbeat.Period);
            if (thenWait && idle > 0)
                Monitor.Wait(_lock, (int)Math.Ceiling(idle * 1000));

            return _session is null ? [] : DueMessages(_session).Select(RosMessages.Encode);
        }
    }

    /// <param name="readAt">When the poses were read against which the guard checked the command.</param>
    internal void SetCommand(LabCar car, CarFrame frame, double readAt) => Change(() => _commands[car] = (frame, readAt));

    internal void StopAll() =>
        Change(() =>
        {
            foreach (var car in _vehicles.Keys)
                _commands[car] = default;
        });

    internal void SetCrowd(CrowdMessages crowd, int tick, Poses poses, bool isTrial)
    {
        lock (_lock)
        {
            _crowd = (crowd, tick, poses);
            _isTrial = isTrial;
        }
    }

    internal void Release()
    {
        lock (_lock)
        {
            _crowd = null;
            _isTrial = false;
        }

        StopAll();
    }

    private RawPose? Read(ReadOnlyMemory<byte> json)
    {
        try
        {
            using var message = JsonDocument.Parse(json);
            var pose = _session?.Receive(message.RootElement, now());
            _isStopPressed = _session?.IsStopPressed ?? _isStopPressed;
            return pose;
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InvalidDataException(error.Message, error);
        }
    }

    private IEnumerable<object> DueMessages(RosbridgeSession session)
    {
        var at = now();
        var due = session.Take(at, _isTrial);
        if (!session.IsOpen)
            return due;

        // A command that is already older than ros.delay is replaced by a stop.
        due.AddRange(
            _commands.Select(entry =>
                RosMessages.Command(
                    entry.Key.Topic!,
                    at - entry.Value.ReadAt > ros.Delay ? default : entry.Value.Frame,
                    _vehicles[entry.Key],
                    session.IsRos2
                )
            )
        );
        _commands.Clear();

        // The crowd is not published while the server is behind.
        if (_crowd is not var (messages, tick, poses) || ros.CrowdRate == 0 || at < _crowdAt || session.LinkFaultsAt(at).Any())
            return due;

        _crowd = null;
        _crowdAt = Math.Max(_crowdAt + 1 / ros.CrowdRate, at + 0.5 / ros.CrowdRate);
        return due.Concat(messages.Of(tick, poses, session.IsRos2));
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_lock)
            return read();
    }

    private void Change(Action change)
    {
        lock (_lock)
        {
            change();
            Monitor.Pulse(_lock);
        }
    }
}

/// <summary>The health of the connection to rosbridge.</summary>
/// <param name="Faults">Each with its remedy.</param>
/// <param name="HeartbeatsReceived">How many heartbeats have returned. A change shows that the server is alive.</param>
/// <param name="RoundTrip">Seconds to ROS and back.</param>
public sealed record RosbridgeState(
    ImmutableArray<string> Faults,
    int HeartbeatsReceived = 0,
    double? RoundTrip = null,
    bool IsRos2 = false
);
