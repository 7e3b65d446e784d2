using System.Text.Json;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Gateways.Ros;

/// <summary>
/// Our end of rosbridge, without a socket or a thread. It keeps only the newest command for each car, so nothing queues
/// here. Any thread may call it.
/// </summary>
/// <param name="now">Seconds.</param>
public sealed class RosbridgeClient(LabRun run, RosSpec ros, Func<double> now)
{
    private readonly object _gate = new();
    private readonly Dictionary<LabCar, Vehicle> _vehicles = run.Lab.RosCars.ToDictionary(
        car => car,
        car => run.Scenario.Cars.First(part => part.Name == car.Name).Vehicle
    );
    private readonly Dictionary<LabCar, (CarFrame Order, double ReadAt)> _commands = [];

    private RosbridgeSession? _session;
    private string _failure = $"rosbridge at {ros.Place} does not answer. Check ros.url, and that it is running.";
    private (CrowdMessages Messages, Poses Poses)? _crowd;
    private double _crowdAt = double.NegativeInfinity;
    private bool _isTrial;
    private bool _isStopPressed;

    internal event Action<IReadOnlyList<RawPose>>? PosesReceived;

    /// <summary>For each message that is heard while the emergency stop is pressed, and when its publishers change.</summary>
    internal event Action? StopPressed;

    public RosSpec Spec => ros;

    /// <summary>It stays so through a lost connection, until its topic says otherwise.</summary>
    public bool IsStopPressed => Locked(() => _isStopPressed);

    /// <summary>The question whose answer <see cref="Receive"/> is to be given a few times a second; null while there is none.</summary>
    public byte[]? PublishersQuestion =>
        Locked(() =>
            _session is { IsOpen: true, IsRos2: true } && ros.Stop is { } stop
                ? RosMessages.Encode(RosMessages.AskForPublishers(stop))
                : null
        );

    public bool IsDead => Locked(() => _session?.IsDeadAt(now()) == true);

    public RosbridgeState State =>
        Locked(() =>
            _session is { } talk
                ? new RosbridgeState(
                    [.. talk.LinkFaultsAt(now()), .. talk.TopicFaultsAt(now())],
                    talk.Heartbeat.Returned,
                    talk.Heartbeat.RoundTrip,
                    talk.IsRos2
                )
                : new RosbridgeState([_failure])
        );

    /// <summary>For the doctor, and before a run.</summary>
    public IEnumerable<Finding> Inspect()
    {
        var state = State;
        return state
            .Faults.Select(fault => new Finding("ros", fault, IsFault: true))
            .DefaultIfEmpty(new("ros", $"{ros.Place}, ROS {(state.IsRos2 ? 2 : 1)}, round trip {state.RoundTrip * 1000:0.0} ms"));
    }

    public void Connect() => Change(() => _session = new RosbridgeSession(run.Lab, ros, now()));

    /// <param name="reason">With its remedy.</param>
    public void NoteFailure(string reason) =>
        Change(() =>
        {
            _session = null;
            _failure = reason;
        });

    /// <exception cref="InvalidDataException">It is not what rosbridge sends.</exception>
    public void Receive(ReadOnlyMemory<byte> json)
    {
        var (pose, mustStop) = Locked(() =>
        {
            var changes = _session?.StopPublisherChanges;
            return (Read(json), _session?.IsStopPressed == true || _session?.StopPublisherChanges != changes);
        });
        if (mustStop)
            StopPressed?.Invoke();
        if (pose is { } seen)
            PosesReceived?.Invoke([seen]);
    }

    /// <summary>The messages that are due. With <paramref name="thenWait"/>, it first waits a little for there to be any.</summary>
    public IEnumerable<byte[]> Take(bool thenWait = false)
    {
        lock (_gate)
        {
            var idle =
                _commands.Count > 0 && _session?.IsOpen == true
                    ? 0
                    : Math.Clamp((_session?.NextAt - now()) ?? 1, 0, Heartbeat.Period);
            if (thenWait && idle > 0)
                Monitor.Wait(_gate, (int)Math.Ceiling(idle * 1000));

            return _session is null ? [] : Due(_session).Select(RosMessages.Encode);
        }
    }

    /// <param name="readAt">When the poses were read that the guard judged it on.</param>
    internal void Post(LabCar car, CarFrame order, double readAt) => Change(() => _commands[car] = (order, readAt));

    internal void StopAll() =>
        Change(() =>
        {
            foreach (var car in _vehicles.Keys)
                _commands[car] = default;
        });

    internal void Show(CrowdMessages crowd, Poses poses, bool isTrial)
    {
        lock (_gate)
        {
            _crowd = (crowd, poses);
            _isTrial = isTrial;
        }
    }

    internal void Release()
    {
        lock (_gate)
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

    private IEnumerable<object> Due(RosbridgeSession talk)
    {
        var at = now();
        var due = talk.Take(at, _isTrial);
        if (!talk.IsOpen)
            return due;

        // A command that has used up its delay before it has even left is too old to be sent.
        due.AddRange(
            _commands.Select(entry =>
                RosMessages.Command(
                    entry.Key.Topic!,
                    at - entry.Value.ReadAt > ros.Delay ? default : entry.Value.Order,
                    _vehicles[entry.Key],
                    talk.IsRos2
                )
            )
        );
        _commands.Clear();

        // The crowd can wait for a server that is behind.
        if (_crowd is not var (messages, poses) || ros.CrowdRate == 0 || at < _crowdAt || talk.LinkFaultsAt(at).Any())
            return due;

        _crowd = null;
        _crowdAt = Math.Max(_crowdAt + 1 / ros.CrowdRate, at + 0.5 / ros.CrowdRate);
        return due.Concat(messages.Of(poses, talk.IsRos2));
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_gate)
            return read();
    }

    private void Change(Action change)
    {
        lock (_gate)
        {
            change();
            Monitor.Pulse(_gate);
        }
    }
}

/// <param name="Faults">Each with its remedy.</param>
/// <param name="Answers">It changes each time that the server shows a sign of life.</param>
/// <param name="RoundTrip">Seconds to ROS and back.</param>
public sealed record RosbridgeState(
    ImmutableArray<string> Faults,
    int Answers = 0,
    double? RoundTrip = null,
    bool IsRos2 = false
);
