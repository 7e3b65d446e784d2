namespace SwarmActors.Gateways.Ros;

/// <summary>
/// Measures the round trip to ROS. A WebSocket drops nothing, so without this a stalled server would queue commands unnoticed
/// and deliver them when they are stale. Times are seconds.
/// </summary>
internal sealed class RosHeartbeat
{
    public const double Period = 0.02;

    private readonly Queue<(int Number, double SentAt)> _inFlight = [];
    private int _lastNumber;

    public double DueAt { get; private set; } = double.NegativeInfinity;

    /// <summary>The round trip of the latest heartbeat that returned; null until one has.</summary>
    public double? RoundTrip { get; private set; }

    public int Returned { get; private set; }

    public double LatenessAt(double now) => Math.Max(RoundTrip ?? 0, _inFlight.TryPeek(out var oldest) ? now - oldest.SentAt : 0);

    public int Send(double now)
    {
        _inFlight.Enqueue((++_lastNumber, now));
        DueAt = Math.Max(DueAt + Period, now + Period / 2);
        return _lastNumber;
    }

    /// <summary>
    /// Also completes all earlier heartbeats: ROS may drop one for a newer, and drops all until the subscription is set up.
    /// </summary>
    public void Receive(int number, double now)
    {
        while (number <= _lastNumber && _inFlight.TryPeek(out var oldest) && oldest.Number <= number)
        {
            RoundTrip = now - _inFlight.Dequeue().SentAt;
            Returned++;
        }
    }
}
