using System.Text.Json;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Labs;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Ros;

namespace SwarmActors.Episodes.Ros;

/// <summary>
/// Lets a ROS node drive one episode through rosbridge. It has no socket and no clock: it is given each message and the time in
/// seconds, and returns what to send. The episode stands at its first tick until the first command comes.
/// </summary>
internal sealed class RosEpisodeSession(Episode episode, RosSettings settings)
{
    // Seconds between requests for the topic list, and between repeats of the goal and, in lockstep, of the first observation.
    private const double RepeatInterval = 1;

    // Seconds for which rosapi may not answer.
    private const double ListTimeout = 10;

    // ROS's time at the start. To tf, a time of 0 means the newest.
    private const double FirstClock = 1;

    private readonly List<object> _outgoing = [];
    private Phase _phase;
    private ChairTopics? _topics;
    private bool _isSubscribed;
    private double _repeatAt;
    private double _stepAt;
    private double _clock = FirstClock;
    private ChairCommand _command;

    // When the newest command came, and in lockstep when the observation was sent that is still to be answered.
    private double _commandAt;

    private enum Phase
    {
        ListingTopics,
        AwaitingFirstCommand,

        /// <summary>In lockstep: answers to the repeats of the first observation are discarded, until there has been a silence.</summary>
        DiscardingRepeats,
        Running,
    }

    /// <summary>What it is waiting for, in words.</summary>
    public string Status =>
        _phase == Phase.Running ? "the episode has begun"
        : _isSubscribed ? $"waiting for the first command on {settings.Input}, which begins the episode"
        : $"connected to {settings.Place}; waiting for a node that publishes {settings.Input}";

    /// <summary>When <see cref="Advance"/> must next be called, if no message comes before.</summary>
    public double NextAt =>
        _phase switch
        {
            Phase.DiscardingRepeats => _commandAt + RepeatInterval,
            Phase.Running => settings.IsLockstep ? _commandAt + settings.Timeout : _stepAt,
            Phase.AwaitingFirstCommand when !settings.IsLockstep => Math.Min(_repeatAt, _stepAt),
            _ => _repeatAt,
        };

    /// <exception cref="ControllerException">It is a command that cannot be used.</exception>
    /// <exception cref="DeviceException">It is not from rosbridge, or a topic has the wrong type.</exception>
    public void Receive(ReadOnlyMemory<byte> json, double now)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var message = document.RootElement;
            var op = message.GetProperty("op");
            if (op.ValueEquals("service_response") && message.GetProperty("result").GetBoolean())
                OnTopicsListed(new TopicCheck(message.GetProperty("values")), now);
            else if (op.ValueEquals("publish") && _isSubscribed && message.GetProperty("topic").ValueEquals(settings.Input))
                OnCommand(CommandMessage.Read(message.GetProperty("msg"), settings, episode.Scenario.ChairLimits), now);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new DeviceException($"what comes from {settings.Place} is not what rosbridge sends. Check --url.");
        }
    }

    /// <summary>Does what is due, and returns the messages to send.</summary>
    /// <exception cref="ControllerException">In lockstep, no command has come in time.</exception>
    /// <exception cref="DeviceException">rosapi does not answer.</exception>
    public List<byte[]> Advance(double now)
    {
        if (_phase <= Phase.AwaitingFirstCommand && now >= _repeatAt)
            Repeat(now);

        if (_phase == Phase.DiscardingRepeats && now >= NextAt)
        {
            Step(_command, now);
        }
        else if (_phase == Phase.Running && settings.IsLockstep && now >= NextAt)
        {
            throw new ControllerException(
                $"no answer came on {settings.Input} for {settings.Timeout} s. In lockstep, publish one command for each scan, with the scan's stamp if it has one"
            );
        }
        else if (_phase != Phase.ListingTopics && !settings.IsLockstep && now >= _stepAt)
        {
            FollowWallClock(now);
        }

        var messages = _outgoing.ConvertAll(RosMessages.Encode);
        _outgoing.Clear();
        return messages;
    }

    private void Repeat(double now)
    {
        if (_phase == Phase.ListingTopics && now >= ListTimeout)
            throw new DeviceException($"rosbridge at {settings.Place} has not listed its topics. Check that rosapi is running.");

        _repeatAt = now + RepeatInterval;
        if (!_isSubscribed)
            _outgoing.Add(RosMessages.AskForTopics());
        _outgoing.AddRange(_topics?.GoalAt(_clock) ?? []);

        // tf warns of every repeat, so none is sent before there is a node to answer it.
        if (settings.IsLockstep && _isSubscribed)
            Publish();
    }

    private void OnTopicsListed(TopicCheck existing, double now)
    {
        if (_topics is null)
        {
            _topics = new ChairTopics(episode.Plan, settings, existing);
            _outgoing.AddRange(
                _topics.All.Select(topic => RosMessages.Advertise(Checked(topic.Name, [topic.Type], existing) ?? topic))
            );
            _phase = Phase.AwaitingFirstCommand;
            _stepAt = now;
        }

        // rosbridge needs a topic's type, and only the node that publishes it knows whether it is stamped.
        string[] types = settings.IsJoystick ? ["sensor_msgs/Joy"] : [RosTopic.Twist, RosTopic.TwistStamped];
        if (!_isSubscribed && Checked(settings.Input, types, existing) is { } input)
        {
            _outgoing.Add(RosMessages.Subscribe(input));
            _isSubscribed = true;
        }
    }

    /// <summary>The topic as ROS has it; null if it has none.</summary>
    private static RosTopic? Checked(string name, string[] types, TopicCheck existing) =>
        existing.TypeOf(name) is not { } type ? null
        : types.Contains(type) ? new RosTopic(name, type)
        : throw new DeviceException(
            $"{name} carries {type}, and must carry {string.Join(" or ", types)}. Remap that node's topic."
        );

    private void OnCommand(CommandMessage message, double now)
    {
        // A stamp that is ahead of the clock is from another one, and says nothing.
        var isStamped = message.Stamp > 0 && message.Stamp < _clock + episode.Plan.Step / 2;
        if (episode.Result is not null || (settings.IsLockstep && isStamped && message.Stamp < _clock - episode.Plan.Step / 2))
            return;

        // A node that answers at once may not have had the goal yet.
        if (_phase == Phase.AwaitingFirstCommand)
            _outgoing.AddRange(_topics!.GoalAt(_clock));

        _commandAt = now;
        if (!settings.IsLockstep)
        {
            _command = message.Command;
            _phase = Phase.Running;
        }
        else if (isStamped || _phase == Phase.Running)
        {
            Step(message.Command, now);
        }
        else if (_phase == Phase.AwaitingFirstCommand)
        {
            _command = message.Command;
            _phase = Phase.DiscardingRepeats;
        }
    }

    // The clock runs before the first command too, since Nav2 needs it in order to start. A computer that is too slow runs late.
    private void FollowWallClock(double now)
    {
        _stepAt = Math.Max(_stepAt + episode.Plan.Step, now);
        if (_phase == Phase.Running)
            episode.Step(now - _commandAt > settings.Timeout ? default : _command);
        _clock += episode.Plan.Step;
        Publish();
    }

    private void Step(ChairCommand command, double now)
    {
        _phase = Phase.Running;
        _commandAt = now;
        episode.Step(command);
        _clock += episode.Plan.Step;
        Publish();
    }

    private void Publish() => _outgoing.AddRange(_topics?.Of(episode.Observation, _clock) ?? []);
}
