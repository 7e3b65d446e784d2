namespace SwarmActors.Core.Labs;

/// <summary>
/// A model of a car's radio receiver: it selects the frame to obey, as the firmware's <c>protocol.c</c> does. Times are seconds.
/// </summary>
public sealed class CarReceiver(int address, FrameKind obeys, double timeout)
{
    private CarFrame _current;
    private int? _sequence;

    /// <summary>When it last accepted a command.</summary>
    public double HeardAt { get; private set; } = double.NegativeInfinity;

    /// <summary>The frame being obeyed: the last command, or a stop once that has timed out.</summary>
    public CarFrame ActingAt(double now) => now - HeardAt < timeout ? _current : default;

    public void Take(CarFrame frame, double now)
    {
        if (
            frame.Kind >= FrameKind.Answer
            || (frame.Address != address && frame is not { Address: CarFrame.Everyone, Kind: FrameKind.Stop })
        )
        {
            return;
        }

        // After a time-out, any new sequence number is accepted, since the sender may be far ahead or restarted. A stop is obeyed
        // however old it is.
        var ahead = (frame.Sequence - _sequence) & (CarFrame.Sequences - 1);
        var isNew = frame.Address == address && ahead != 0 && (ahead < CarFrame.Sequences / 2 || now - HeardAt >= timeout);
        if (isNew)
        {
            _current = frame.Kind == obeys ? frame : frame with { Kind = FrameKind.Stop, A = 0, B = 0, C = 0 };
            _sequence = frame.Sequence;
            HeardAt = now;
        }
        else if (frame.Kind == FrameKind.Stop)
        {
            _current = _current with { Kind = FrameKind.Stop, A = 0, B = 0, C = 0 };
        }
    }
}
