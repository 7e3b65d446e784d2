using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Radio;
using SwarmActors.Gateways.Tracking;

namespace SwarmActors.Gateways.Labs;

/// <summary>
/// Where a lab's devices and its runs meet. It opens nothing and has no thread: <see cref="Rig"/> feeds it, and tests do so
/// in virtual time. It starts disarmed, and while it is, nothing but stops can leave. Any thread may call it.
/// </summary>
public sealed class Station(LabRun run, TimeProvider time)
{
    private readonly object _gate = new();
    private readonly long _start = time.GetTimestamp();
    private readonly Lookout _lookout = new(run.Lab);
    private readonly Transceiver? _radio = (run.Lab.Radio, run.Budget) is ({ } radio, { } budget)
        ? new(radio, run.Lab.Cars, budget)
        : null;
    private volatile bool _isArmed;

    /// <summary>Poses have arrived. The list is not to be kept.</summary>
    public event Action<IReadOnlyList<RawPose>>? Seen;

    public bool IsArmed => _isArmed;

    /// <summary>Seconds since it was made.</summary>
    public double Now => time.GetElapsedTime(_start).TotalSeconds;

    public ImmutableArray<CarContact> Contacts => Locked(() => _radio?.RollCall.Contacts ?? []);

    public string? TrackerOutage => Locked(() => _lookout.Outage(Now));

    public string? RadioFailure => Locked(() => _radio?.Failure);

    /// <summary>Seconds since a car last answered on the attached line; infinite if writing to it has failed.</summary>
    public double RadioSilence => Locked(() => _radio is { IsAttached: true } ? Now - _radio.HeardAt : double.PositiveInfinity);

    /// <summary>How often it has been disarmed.</summary>
    public int Stops { get; private set; }

    public void Arm() => _isArmed = true;

    /// <summary>Arms, unless there have been more <see cref="Stops"/> than these.</summary>
    public bool TryArm(int stops) => Locked(() => stops == Stops && (_isArmed = true));

    /// <summary>The emergency stop. It is on the line before this returns, or next after the packet that is.</summary>
    public void Disarm() =>
        Transmitting(() =>
        {
            (_isArmed, Stops) = (false, Stops + 1);
            _radio?.Outbox.StopAll();
        });

    /// <summary>The devices, for one run.</summary>
    /// <param name="scenario">It must hold every body of the lab.</param>
    /// <param name="isTrial">Lights the cars' lamps.</param>
    public IHardware For(Scenario scenario, bool isTrial) => new Hardware(this, run, scenario, isTrial);

    public void See(IReadOnlyList<RawPose> poses)
    {
        lock (_gate)
            _lookout.See(poses, Now);
        Seen?.Invoke(poses);
    }

    public void LoseTracker(string reason) => Locked(() => _lookout.Failure = reason);

    /// <param name="line">Null to write no more.</param>
    public void Attach(ILine? line) => Transmitting(() => _radio?.Attach(line, Now));

    public void LoseRadio(string reason) => Locked(() => _radio?.Failure = reason);

    public void Hear(ReadOnlySpan<byte> bytes)
    {
        lock (_gate)
            _radio?.Hear(bytes, Now);
    }

    /// <summary>Writes what is due. With <paramref name="thenWait"/>, it returns only when more may be.</summary>
    public void Transmit(bool thenWait = false)
    {
        lock (_gate)
        {
            _radio?.Transmit(Now);
            var seconds = _radio is { IsAttached: true } ? _radio.Outbox.NextAt - Now : RadioBudget.AskEvery;
            if (thenWait)
                Monitor.Wait(_gate, (int)Math.Ceiling(Math.Clamp(seconds, 0, RadioBudget.AskEvery) * 1000));
        }
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_gate)
            return read();
    }

    // On an idle line the caller writes, which saves waking a thread. What cannot go yet is left to the one that waits.
    private void Transmitting(Action change)
    {
        lock (_gate)
        {
            change();
            _radio?.Transmit(Now);
            Monitor.Pulse(_gate);
        }
    }

    private sealed class Hardware(Station station, LabRun run, Scenario scenario, bool isTrial) : IHardware
    {
        // Seconds that an answer may lose in this computer, before its lateness is blamed on the radio.
        private const double Hiccup = 0.04;

        private readonly Dictionary<string, int> _ids = scenario.ListBodies().ToDictionary(body => body.Name, body => body.Id);

        // Those of the scenario as it was written, wherever the cars stand at first.
        private readonly Dictionary<string, double> _headings = run.Scenario.Cars.ToDictionary(
            car => car.Name,
            car => car.Start.Heading
        );
        private readonly PriorityQueue<(int Car, CarFrame Order), (int Tick, double ReadAt)> _delayed = new();
        private double _readAt;
        private int _tick;

        public Readings Read(int tick) =>
            station.Locked(() =>
            {
                (_readAt, _tick) = (station.Now, tick);
                var reports = ImmutableArray.CreateBuilder<CarReport>();
                foreach (var (index, car) in run.Lab.Cars.Index())
                {
                    if (station._radio?.RollCall.TakeNews(index) is { } answer)
                    {
                        reports.Add(
                            new CarReport(
                                _ids[car.Name],
                                answer.Volts,
                                answer.Bumped,
                                station._radio.RollCall.Contacts[index].IsSlowerThan(run.RoundTrip + Hiccup)
                            )
                        );
                    }
                }

                var (lookout, outages) = (station._lookout, station._radio?.Outages ?? []);
                return new Readings(
                    lookout.TrackerTime(_readAt),
                    lookout.Take(_ids),
                    station._isArmed,
                    reports.DrainToImmutable(),
                    lookout.Outage(_readAt) is { } outage ? [outage, .. outages] : [.. outages]
                );
            });

        public void Release() => station.Transmitting(() => station._radio?.Outbox.StopAll());

        public void Send(GuardedCommands commands, Poses poses, ImmutableArray<Strike> strikes) =>
            station.Transmitting(() =>
            {
                foreach (var (index, car) in run.Lab.Cars.Index())
                {
                    var id = _ids[car.Name];
                    var command = strikes.Has(id, FaultKind.MotorFailure) ? default : commands.Cars[id];
                    var order = Orders.For(
                        car.Address,
                        scenario.Cars[id].Vehicle,
                        command,
                        poses.States[id],
                        _headings[car.Name]
                    ) with
                    {
                        Lamp = isTrial,
                        Damage = CarFrame.DamageBy(strikes.On(id, FaultKind.RadioCorrupt), scenario.Seed, _tick),
                    };
                    if (!strikes.Has(id, FaultKind.RadioLoss))
                    {
                        _delayed.Enqueue(
                            (index, order),
                            (_tick + scenario.Rate.TicksToCover(strikes.On(id, FaultKind.RadioDelay)?.Amount ?? 0), _readAt)
                        );
                    }
                }

                // A command that a fault has held back for longer than the guard allows for is too old to be sent.
                while (_delayed.TryPeek(out _, out var due) && due.Tick <= _tick)
                {
                    var (index, order) = _delayed.Dequeue();
                    var lateness = scenario.Cars[_ids[run.Lab.Cars[index].Name]].Vehicle.Lateness;
                    if (station._isArmed || order.Kind == FrameKind.Stop)
                        station._radio?.Outbox.Post(index, order, Math.Min(_readAt, due.ReadAt + lateness));
                }
            });
    }
}
