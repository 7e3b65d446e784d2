using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Ros;
using SwarmActors.Gateways.Tracking;

namespace SwarmActors.Gateways.Labs;

public sealed partial class HardwareInterface
{
    /// <summary>The lab's devices as one run sees them, by that run's ids and ticks.</summary>
    private sealed class RunHardware(HardwareInterface hardwareInterface, LabRun run, Scenario scenario, bool isTrial) : IHardware
    {
        private readonly Dictionary<string, int> _ids = scenario.ListBodies().ToDictionary(body => body.Name, body => body.Id);

        // A car holds its start heading in the scenario as written, wherever it actually starts.
        private readonly Dictionary<string, CarFrameMapper> _mappers = scenario
            .Cars.Index()
            .Where(car => scenario.IsReal(car.Index))
            .ToDictionary(
                car => car.Item.Name,
                car => new CarFrameMapper(
                    scenario,
                    car.Index,
                    run.Scenario.Cars.First(written => written.Name == car.Item.Name).Start.Heading,
                    hardwareInterface.AdaptationOf(car.Item)
                )
            );
        private readonly ImmutableArray<LabCar> _radioCars = run.Lab.RadioCars;
        private readonly ImmutableArray<LabCar> _rosCars = run.Lab.RosCars;
        private readonly bool _dependsOnRos = run.Lab.DependsOnRos;
        private readonly PriorityQueue<(LabCar Car, CarFrame Frame), (int Tick, double ReadAt)> _delayed = new();

        private readonly TickClock _clock = new(scenario.Rate);
        private readonly UnnamedSubjects _unnamed = new(scenario);
        private readonly OnboardBroadcast? _broadcast = BroadcastFor(run, scenario);
        private readonly List<CarChoice> _choices = [];
        private readonly List<SensorReading> _ranges = [];
        private CrowdMessages? _crowd = run.Lab.Ros is { } ros ? new(scenario, ros) : null;
        private double _readAt;
        private int _tick;
        private int _rosHeartbeats;

        public Readings Read(int tick) =>
            hardwareInterface.Locked(() =>
            {
                _readAt = hardwareInterface.Now;
                _tick = tick;
                hardwareInterface._radio?.OnReport = NoteReport;
                var poseBuffer = hardwareInterface._poseBuffer;
                var ros = hardwareInterface.Ros?.State;
                var now = poseBuffer.TrackerTime(_readAt);
                var due = _clock.TimeOf(tick, now, _readAt);
                var isLost = now - due >= scenario.Rate.Dt;
                var unnamed = _unnamed.Assign(isLost ? [] : poseBuffer.TakeUnnamed(), now);
                return new Readings(
                    isLost ? due : now,
                    poseBuffer.Take(_ids, capturedBy: isLost ? due : double.PositiveInfinity).AddRange(unnamed),
                    hardwareInterface.IsArmed,
                    [.. RadioReports(), .. RosReports(ros)],
                    [
                        .. poseBuffer.Outage(_readAt) is { } outage ? [outage] : Array.Empty<string>(),
                        .. ros?.Faults ?? [],
                        .. hardwareInterface._radio?.Outages ?? [],
                    ],
                    IsHeld: _dependsOnRos && ros is not { Faults.IsEmpty: true }
                )
                {
                    Lateness = isLost ? 0 : now - due,
                    IsLost = isLost,
                    StoppedBy = hardwareInterface.StoppedBy,
                    HasTooManyUnnamed = _unnamed.IsOverflowing(now),
                    Choices = Take(_choices),
                    Ranges = Take(_ranges),
                };
            });

        public void Revise(Scenario revised)
        {
            _crowd = run.Lab.Ros is { } ros ? new(revised, ros) : null;
            lock (hardwareInterface._lock)
                _broadcast?.Revise(revised);
        }

        public void Release() =>
            hardwareInterface.ChangeAndTransmit(() =>
            {
                hardwareInterface._radio?.Scheduler.StopAll();
                hardwareInterface._radio?.OnReport = null;
                hardwareInterface.Ros?.Release();
            });

        public void Send(GuardedCommands commands, Poses poses, ImmutableArray<Strike> strikes) =>
            hardwareInterface.ChangeAndTransmit(() =>
            {
                if (_crowd is not null)
                    hardwareInterface.Ros?.SetCrowd(_crowd, _tick, poses, isTrial);

                if (_broadcast is not null)
                    hardwareInterface._radio?.Scheduler.SetBroadcast(() => _broadcast.NextRound(_tick, poses));

                foreach (var car in run.Lab.Cars)
                {
                    var frame = FrameFor(car, commands, poses, strikes);
                    if (strikes.Has(_ids[car.Name], FaultKind.RadioLoss))
                        continue;
                    var delay = strikes.On(_ids[car.Name], FaultKind.RadioDelay)?.Amount ?? 0;
                    _delayed.Enqueue((car, frame), (_tick + scenario.Rate.TicksToCover(delay), _readAt));
                }

                // A command that a fault has held back for longer than the guard allows for is too old to be sent.
                while (_delayed.TryPeek(out _, out var due) && due.Tick <= _tick)
                {
                    var (car, frame) = _delayed.Dequeue();
                    if (hardwareInterface.IsArmed || frame.Kind == FrameKind.Stop)
                        SetCommand(car, frame, Math.Min(_readAt, due.ReadAt + scenario.Cars[_ids[car.Name]].Vehicle.Lateness));
                }
            });

        private static OnboardBroadcast? BroadcastFor(LabRun run, Scenario scenario)
        {
            var cars =
                from car in scenario.Cars.Index()
                where scenario.IsOnboard(car.Index)
                join real in run.Lab.RadioCars on car.Item.Name equals real.Name
                select (car.Index, real.Address, run.Scenario.Cars.First(written => written.Name == real.Name).Start.Heading);
            return cars.Any() ? new OnboardBroadcast(scenario, [.. cars]) : null;
        }

        private static ImmutableArray<T> Take<T>(List<T> reports)
        {
            ImmutableArray<T> taken = [.. reports];
            reports.Clear();
            return taken;
        }

        // A choice whose tick is still to come was made in the run before.
        private void NoteReport(LabCar car, CarFrame report)
        {
            if (report.Kind == FrameKind.Ranges)
                _ranges.Add(new SensorReading(_ids[car.Name], IsBumped: false, report.Command.X, report.Command.Y));
            else if (report.Tick <= _tick && _broadcast is not null)
                _choices.Add(new CarChoice(_ids[car.Name], report.Tick, report.Command, (ChoiceKind)report.C));
        }

        private CarFrame FrameFor(LabCar car, GuardedCommands commands, Poses poses, ImmutableArray<Strike> strikes)
        {
            var id = _ids[car.Name];
            var command = strikes.Has(id, FaultKind.MotorFailure) ? default : commands.Cars[id];
            var frame =
                command != default && commands.Limits.TryGetValue(id, out var limits)
                    ? OnboardBroadcast.FrameOf(car.Address, _tick, limits)
                    : _mappers[car.Name].FrameFor(car.Address, _tick, command, poses);
            return frame with
            {
                Lamp = isTrial,
                Damage = CarFrame.DamageBy(strikes.On(id, FaultKind.RadioCorrupt), scenario.Seed, _tick),
            };
        }

        // A command that is corrupted on its way to ROS fails TCP's checksum, so it is treated as lost.
        private void SetCommand(LabCar car, CarFrame frame, double readAt)
        {
            if (car.Topic is null)
                hardwareInterface._radio?.Scheduler.SetCommand(_radioCars.IndexOf(car), frame, readAt);
            else if (frame.Damage == 0)
                hardwareInterface.Ros?.SetCommand(car, frame, readAt);
        }

        private IEnumerable<CarReport> RadioReports()
        {
            foreach (var (index, car) in _radioCars.Index())
            {
                if (hardwareInterface._radio?.CarLinkMonitor is { } linkMonitor && linkMonitor.TakeNewAnswer(index) is { } answer)
                {
                    yield return new CarReport(
                        _ids[car.Name],
                        answer.Volts,
                        answer.Bumped,
                        linkMonitor.Contacts[index].IsSlowerThan(run.RoundTrip + LabRun.Hiccup)
                    );
                }
            }
        }

        // A ROS robot sends no status. A returned heartbeat shows that its commands reach ROS, which is enough to detect a
        // robot that ignores them.
        private IEnumerable<CarReport> RosReports(RosbridgeState? ros)
        {
            var before = _rosHeartbeats;
            _rosHeartbeats = ros?.HeartbeatsReceived ?? 0;
            return before == _rosHeartbeats ? [] : _rosCars.Select(car => new CarReport(_ids[car.Name], Volts: 0, Bumped: false));
        }
    }
}
