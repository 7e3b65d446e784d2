using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Safety;

/// <summary>
/// Bounds how far one car may still travel if it is sent nothing more. The guard cannot know which recent commands got
/// through, so it allows for all of them: until the last expires, the velocity lies between them, the measured one and
/// zero. For a car that rolls, it lies in their <see cref="ReachableVelocities"/>.
/// </summary>
internal sealed class StoppingEnvelope
{
    /// <summary>The approximate size of an instance with its ring buffer, for prefetching.</summary>
    public const int Bytes = 352;

    /// <summary>Radians by which the tracked heading of a car that rolls may be off.</summary>
    public const double HeadingError = 0.03;

    /// <summary>Metres that are added to the radius of a car with real motors, whose direction is unsure as it starts to move.</summary>
    public const double StartingError = 0.01;

    // The share of its speed by which such a car may stray, beyond its tracking error, when all of that room is used up.
    private const double StartingStray = 0.4;

    // How far the turn of a car with real motors may be from its command: radians of steering, or rad/s for a differential car.
    private const double SteeringError = 0.15;
    private const double TurnRateError = 0.4;

    // The recent commands, as a ring. The lanes that pad it to whole vectors stay zero, which is always allowed for.
    private readonly CommandBlock[] _ring;
    private readonly double _secondsPerSpeed;
    private readonly double _dt;
    private int _newest;

    // All are zero unless the car has real motors. Its turn follows its commands with a lag, so the sharpest turns to the right
    // and left that it may still have decay by that share in each tick.
    private readonly double _trackingError;
    private readonly double _turnError;
    private readonly double _turnDecay;
    private (double Right, double Left) _sharpestTurns;

    // For a tracked car: every command that can have acted since its velocity was measured, and the most m/s by which
    // they can have changed it. Along any direction, the velocity cannot have grown past them all.
    private readonly Vec2[] _past;
    private double _drift;
    private int _newestPast;

    // For a tracked car with real motors: the m/s of its measured velocity that may be noise.
    private double _noise;

    // For an onboard car: the corners of its newest limits. They count as commands, in further blocks of the ring and in the past ones.
    private Vec2[]? _corners;

    // Null until it is needed in a tick.
    private StrongBox<BodyState>? _afterDelay;

    /// <param name="sensing">Null if the car's state is known exactly.</param>
    /// <param name="isOnboard">Whether it chooses its own commands, within limits.</param>
    public StoppingEnvelope(CarSpec car, TickRate rate, Sensing? sensing, bool isOnboard = false)
    {
        var vehicle = Vehicle = car.Vehicle;
        DelayTicks = rate.TicksToCover(vehicle.Delay);
        HoldTicks = vehicle.HoldTicks(rate);
        Hold = rate.SecondsIn(HoldTicks);
        SecondsPerVelocityChange = 1 / vehicle.Agility;
        _ring = new CommandBlock[(HoldTicks + 3) / 4 + (isOnboard ? HoldTicks : 0)];
        _corners = isOnboard ? new Vec2[4] : null;
        _past = sensing is null
            ? []
            : new Vec2[(HoldTicks + rate.TicksToCover(2 * sensing.StaleAfter + Sensing.Window)) * (1 + (_corners?.Length ?? 0))];
        _secondsPerSpeed = 1 / (2 * vehicle.Braking);
        _dt = rate.Dt;
        if (vehicle.Calibration is { } calibration)
        {
            var isSteered = vehicle.Kind == VehicleKind.Ackermann;
            Lag = vehicle.Lag;
            _trackingError = calibration.TrackingError;
            _turnError = isSteered ? SteeringError : TurnRateError;
            TurnLag = isSteered ? calibration.SteeringLag / (1 - Calibration.Margin) : Lag;
            _turnDecay = TurnLag / (TurnLag + _dt);
        }

        // A car that starts in motion is taken to have been commanded that velocity until the start.
        for (var tick = 0; tick < HoldTicks; tick++)
            Remember(vehicle.Coast(car.Start));
    }

    public Vehicle Vehicle { get; }

    public int DelayTicks { get; }

    /// <summary>Ticks from sending a command until it has expired in the car.</summary>
    public int HoldTicks { get; }

    /// <summary>The same in seconds.</summary>
    public double Hold { get; }

    /// <summary>The longest time constant of its speed, in seconds.</summary>
    public double Lag { get; }

    /// <summary>The least seconds in which its velocity can change by 1 m/s, by braking and turning together.</summary>
    public double SecondsPerVelocityChange { get; }

    public Vec2 Velocity { get; private set; }

    /// <summary>Null unless the car rolls.</summary>
    public ReachableVelocities? ReachableVelocities { get; private set; }

    /// <summary>The fastest that the car may be going before it brakes.</summary>
    public double TopSpeed { get; private set; }

    /// <summary>The furthest that it may travel in any direction.</summary>
    public double Reach { get; private set; }

    /// <summary>Metres that are added to its radius, because its place and velocity are estimates.</summary>
    public double Uncertainty { get; private set; }

    /// <summary>Metres by which it may stray from a path that is rolled out from its estimated state.</summary>
    public double PathError { get; private set; }

    /// <summary>Whether it slides and is known exactly, so that its velocity lies between the measured one, its commands and zero.</summary>
    public bool IsPlain => ReachableVelocities is null && _past.Length == 0 && _trackingError == 0;

    private double TurnLag { get; }

    /// <summary>The most m/s by which the measured velocity or a recent command that moves it differs from a command.</summary>
    public double FurthestFrom(Vec2 command)
    {
        var furthest = Vector256.Create((Velocity - command).LengthSquared);
        var x = Vector256.Create(command.X);
        var y = Vector256.Create(command.Y);
        foreach (ref readonly var commandBlock in _ring.AsSpan())
        {
            var isBrake = Vector256.Equals(commandBlock.X, default) & Vector256.Equals(commandBlock.Y, default);
            furthest = Vector256.MaxNative(
                furthest,
                ~isBrake & ((commandBlock.X - x) * (commandBlock.X - x) + (commandBlock.Y - y) * (commandBlock.Y - y))
            );
        }

        return Math.Sqrt(Largest(furthest));
    }

    public void Observe(in BodyState state, in Doubt doubt)
    {
        Velocity = state.Velocity;
        _afterDelay = null;
        _noise = _trackingError == 0 ? 0 : doubt.Noise;
        _drift = _trackingError == 0 ? doubt.Speed : Math.Min(doubt.Speed, FurthestPastCommand(Vehicle.Coast(state)));
        if (Vehicle.Rolls)
        {
            BoundRollingVelocities(state, doubt.Age);
        }
        else
        {
            var top = Vector256.Create(state.Velocity.LengthSquared);
            foreach (ref readonly var commandBlock in _ring.AsSpan())
                top = Vector256.MaxNative(top, commandBlock.X * commandBlock.X + commandBlock.Y * commandBlock.Y);
            TopSpeed = Math.Sqrt(Largest(top));
            if (_drift > 0)
                TopSpeed = Math.Max(TopSpeed, Math.Min(Velocity.Length + _drift, _past.Max(command => command.Length)));
        }

        Reach = ReachAt(TopSpeed);
        if (_past.Length == 0 && _trackingError == 0)
            return;
        Uncertainty =
            doubt.Metres + doubt.Noise * Horizon(2 * TopSpeed + doubt.Noise) + (Vehicle.Rolls ? HeadingError * Reach : 0);
        PathError = Uncertainty + _drift * Horizon(2 * TopSpeed) + (_corners is null ? 0 : ChoiceSpread() * Horizon(TopSpeed));
        Uncertainty += _trackingError > 0 ? StartingError : 0;
    }

    public void Remember(Vec2 command)
    {
        _newest = _newest + 1 == HoldTicks ? 0 : _newest + 1;

        // As whole vectors, since reading one just after a part of it was written stalls the processor.
        ref var commandBlock = ref _ring[_newest / 4];
        var lane = Vector256.Equals(Vector256<double>.Indices, Vector256.Create((double)(_newest % 4)));
        commandBlock = new(
            Vector256.ConditionalSelect(lane, Vector256.Create(command.X), commandBlock.X),
            Vector256.ConditionalSelect(lane, Vector256.Create(command.Y), commandBlock.Y)
        );
        if (_past.Length > 0)
            _past[_newestPast = (_newestPast + 1) % _past.Length] = command;
        if (_corners is not [var a, var b, var c, var d])
            return;

        _ring[^(_newest + 1)] = new(Vector256.Create(a.X, b.X, c.X, d.X), Vector256.Create(a.Y, b.Y, c.Y, d.Y));
        foreach (var corner in _corners)
            _past[_newestPast = (_newestPast + 1) % _past.Length] = corner;
    }

    /// <summary>Takes the corners of the limits that go with an onboard car's next command.</summary>
    public void Permit(Vec2[] corners) => _corners = corners;

    /// <summary>The observed state, once the commands that are on their way have acted.</summary>
    public BodyState AfterDelay(BodyState state)
    {
        if (_afterDelay is not null)
            return _afterDelay.Value;

        for (var ticks = DelayTicks; ticks > 0; ticks--)
            state = Vehicle.Step(state, SentAgo(ticks), _dt);
        _afterDelay = new(state);
        return state;
    }

    /// <summary>The command sent <paramref name="ticks"/> ago, from 1 to <see cref="HoldTicks"/>.</summary>
    public Vec2 SentAgo(int ticks)
    {
        var slot = (_newest + 1 - ticks + HoldTicks) % HoldTicks;
        return new Vec2(_ring[slot / 4].X[slot % 4], _ring[slot / 4].Y[slot % 4]);
    }

    /// <summary>The fastest that the car may be moving along a unit vector; at least zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Approach(Vec2 direction) =>
        ReachableVelocities is { } reachableVelocities ? reachableVelocities.Approach(direction)
        : _trackingError == 0 ? SlidingApproach(direction)
        : Math.Max(SlidingApproach(direction.Turn(_trackingError)), SlidingApproach(direction.Turn(-_trackingError)));

    /// <summary>The share of its speed by which a car that slides may stray towards something at this gap.</summary>
    /// <remarks>
    /// Feedback has not yet corrected a short move, so it may stray by more than the tracking error, and many such moves along a wall
    /// would use up <see cref="StartingError"/>. So the more of that is gone, the more steeply a command must lead away.
    /// </remarks>
    /// <param name="gap">Metres, less the uncertainties.</param>
    public double StrayAt(double gap) =>
        _trackingError == 0 ? 0 : _trackingError + StartingStray * Math.Clamp(-gap / StartingError, 0, 1);

    /// <summary>
    /// The least metres that the car still travels along a unit vector, whatever it is commanded, given the least seconds in which
    /// its velocity changes by 1 m/s. Zero for a tracked car, since a real one may brake harder than its stated limit.
    /// </summary>
    public double Retreat(Vec2 direction, double secondsPerVelocityChange)
    {
        var speed = Uncertainty > 0 ? 0 : double.MaxNative(0, Velocity.Dot(direction));
        return double.MaxNative(0, speed * (speed * secondsPerVelocityChange - _dt) / 2) + 0.0;
    }

    /// <summary>
    /// Metres travelled along a direction for each m/s of approach. A car brakes along its velocity, not along that
    /// direction, so the braking part grows with its whole speed.
    /// </summary>
    /// <remarks>
    /// Under a first-order lag τ, a car stops in speed · τ, or if its grip a is the limit, in speed² / 2a + a · τ² / 2.
    /// </remarks>
    /// <param name="secondsPerSpeed">1 / 2a.</param>
    public static double Horizon(double speed, double hold, double lag, double secondsPerSpeed, double trackingError) =>
        (hold + double.MaxNative(lag, lag / 2 + speed * secondsPerSpeed)) * (1 + trackingError);

    public double Horizon(double speed) => Horizon(speed, Hold, Lag, _secondsPerSpeed, _trackingError);

    public double ReachAt(double speed) => speed * Horizon(speed);

    // MaxNative may give either zero for 0 and −0, depending on the CPU. Adding 0 makes both the same.
    private static double Largest(Vector256<double> lanes)
    {
        var pair = Vector128.MaxNative(lanes.GetLower(), lanes.GetUpper());
        return double.MaxNative(pair[0], pair[1]) + 0.0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SlidingApproach(Vec2 direction) =>
        double.MaxNative(
            Support(direction),
            _drift == 0 ? Velocity.Dot(direction) : WithDrift(Velocity.Dot(direction), direction)
        ) + 0.0;

    /// <summary>The most m/s by which an onboard car's velocity may differ from the one that the middles of its recent limits give.</summary>
    private double ChoiceSpread()
    {
        var widest = 0.0;
        foreach (var (x, y) in _ring.AsSpan(^HoldTicks))
        {
            // The first corner lies opposite the last.
            var across = Vehicle.Rolls
                ? TopSpeed * Hold * Math.Abs(Vehicle.TurnRate(TopSpeed, y[0]) - Vehicle.TurnRate(TopSpeed, y[3]))
                : (y[0] - y[3]) / 2;
            widest = Math.Max(widest, new Vec2((x[0] - x[3]) / 2, across).Length);
        }

        return widest;
    }

    /// <summary>The most m/s by which a command that can have acted since a velocity was measured differs from it.</summary>
    private double FurthestPastCommand(Vec2 measured)
    {
        var furthest = 0.0;
        foreach (var command in _past)
            furthest = Math.Max(furthest, ((Vehicle.Rolls ? command with { Y = 0 } : command) - measured).LengthSquared);
        return Math.Sqrt(furthest);
    }

    private void BoundRollingVelocities(BodyState state, double age)
    {
        var speed = Vehicle.Coast(state).X;
        var forwards = Vec2.UnitX;
        var most = new Vec2(Math.Max(WithDrift(speed, forwards), Support(forwards)), Support(new Vec2(0, 1)));
        var least = new Vec2(Math.Min(-WithDrift(-speed, -forwards), -Support(new Vec2(-1, 0))), -Support(new Vec2(0, -1)));
        _sharpestTurns = (
            Math.Min(least.Y, _sharpestTurns.Right * _turnDecay),
            Math.Max(most.Y, _sharpestTurns.Left * _turnDecay)
        );
        ReachableVelocities = new ReachableVelocities(
            Vehicle,
            state.Heading,
            Hold + age + TurnLag,
            least with
            {
                Y = _sharpestTurns.Right,
            },
            most with
            {
                Y = _sharpestTurns.Left,
            },
            _turnError
        );
        TopSpeed = Math.Max(most.X, -least.X);
    }

    /// <summary>The most that a component which was measured along a direction can be by now.</summary>
    private double WithDrift(double measured, Vec2 direction)
    {
        var commanded = 0.0;
        foreach (var command in _past)
            commanded = Math.Max(commanded, command.Dot(direction));

        // An approach that no command explains and that noise can is ignored, or it would hold a car that stands near something for ever.
        return commanded == 0 && measured > 0 && measured <= _noise ? 0 : Math.Clamp(commanded, measured, measured + _drift);
    }

    /// <summary>The greatest component of any recent command along a direction; at least zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Support(Vec2 direction)
    {
        var greatest = Vector256<double>.Zero;
        foreach (ref readonly var commandBlock in _ring.AsSpan())
            greatest = Vector256.MaxNative(greatest, commandBlock.X * direction.X + commandBlock.Y * direction.Y);
        return Largest(greatest);
    }

    private readonly record struct CommandBlock(Vector256<double> X, Vector256<double> Y);
}
