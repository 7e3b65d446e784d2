namespace SwarmActors.Core.Labs;

/// <summary>Which frame a car obeys, by the rules of the firmware's <c>protocol.c</c>. Times are seconds.</summary>
public sealed class CarReceiver(int address, FrameKind obeys, double timeout)
{
    private CarFrame _acting;
    private int? _sequence;

    /// <summary>When it last took a command.</summary>
    public double HeardAt { get; private set; } = double.NegativeInfinity;

    /// <summary>A stop, unless it has a command that has not run out.</summary>
    public CarFrame ActingAt(double now) => now - HeardAt < timeout ? _acting : default;

    public void Take(CarFrame frame, double now)
    {
        if (
            frame.Kind == FrameKind.Answer
            || (frame.Address != address && frame is not { Address: CarFrame.Everyone, Kind: FrameKind.Stop })
        )
        {
            return;
        }

        // After a time-out the sender may be any way ahead, or a new one. A stop is obeyed however old it is.
        var ahead = (frame.Sequence - _sequence) & (CarFrame.Sequences - 1);
        var isNew = frame.Address == address && ahead != 0 && (ahead < CarFrame.Sequences / 2 || now - HeardAt >= timeout);
        if (isNew)
        {
            _acting = frame.Kind == obeys ? frame : frame with { Kind = FrameKind.Stop, A = 0, B = 0, C = 0 };
            _sequence = frame.Sequence;
            HeardAt = now;
        }
        else if (frame.Kind == FrameKind.Stop)
        {
            _acting = _acting with { Kind = FrameKind.Stop, A = 0, B = 0, C = 0 };
        }
    }
}
