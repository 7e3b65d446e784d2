using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>
/// Gets a pedestrian out of deadlock. While a crowd blocks it, it veers to its passing side, more so the less progress it makes,
/// which turns a jam into a roundabout. If it still gets no nearer, it chooses at random between pressing on and giving way, so
/// two cars that block each other eventually choose differently. With no car in the way, it tries going round.
/// </summary>
/// <param name="dt">Seconds between updates.</param>
/// <param name="side">1 if it passes on the left, and −1 on the right.</param>
internal sealed class DeadlockResolver(SeededRandom random, double dt, double side)
{
    // Seconds over which progress is averaged.
    private const double ProgressTimeConstant = 0.6;

    // The fraction of the preferred speed below which the car starts to veer.
    private const double VeerBelowProgress = 0.85;

    // Radians.
    private const double MaxVeer = 1.5;

    // A car is stuck after this long without MinProgress.
    private const double StuckAfterSeconds = 2;

    // Progress that counts, as a fraction of the distance walked in one second at the preferred speed.
    private const double MinProgress = 0.25;

    // Metres. A larger jump in the remaining distance means a new goal or route.
    private const double NewRouteJump = 0.5;

    // Metres from the goal within which a car has nothing to go round, and first tries pressing on.
    private const double NearGoalDistance = 0.8;

    // The shortest time for which a chosen bias holds. Each retry may last longer, since backing out of a long passage is slow.
    private const double MinBiasSeconds = 1.5;

    private const int MaxRetries = 6;

    // The longest that it follows one surface, and for how long it keeps its side once that no longer blocks its way.
    private const double MaxFollowingSeconds = 15;
    private const double AfterFollowingSeconds = 0.5;

    // The time for which it must stand before the way along a surface counts as a dead end.
    private const double DeadEndSeconds = 1;

    // The time in which Confidence returns from 0 to 1.
    private const double JostleRecoverySeconds = 20;

    private SeededRandom _random = random;
    private double _meanProgress = 1;
    private double _lastRemaining;
    private double _minRemaining;
    private double _stuckSeconds;
    private SteeringBias _bias;
    private double _biasSecondsLeft;
    private double _retries;
    private (double Seconds, double BlockedSeconds, bool HasTurnedBack) _following;

    /// <summary>Whether it has been at this goal, even if it has since been pushed aside.</summary>
    public bool HasParked { get; private set; }

    /// <summary>
    /// 1 while the car can move as it chooses. A jostle resets it to 0, and the pedestrian then keeps its distance and its own
    /// course.
    /// </summary>
    public double Confidence { get; private set; } = 1;

    /// <summary>Whether it differs from a new one in more than its progress over the last moments.</summary>
    public bool HasMemory => HasParked || Confidence < 1 || IsHeldUp || _biasSecondsLeft > 0 || _retries >= 0.5;

    private bool IsHeldUp => _stuckSeconds >= StuckAfterSeconds / 4;

    /// <summary>What fades slowly is rounded, so that it changes seldom.</summary>
    public void Save(ICollection<double> memory)
    {
        var (bias, following) = _biasSecondsLeft > 0 ? (_bias, _following) : default;
        ReadOnlySpan<double> values =
        [
            HasParked ? 1 : 0,
            Math.Round(10 * Confidence) / 10,
            Math.Round(_retries),
            IsHeldUp ? _stuckSeconds : 0,
            IsHeldUp ? _minRemaining : double.PositiveInfinity,
            Math.Max(0, _biasSecondsLeft),
            bias.Veer,
            bias.SpeedFactor,
            bias.Caution,
            following.Seconds,
            following.BlockedSeconds,
            following.HasTurnedBack ? 1 : 0,
        ];
        foreach (var value in values)
            memory.Add(value);
    }

    public void Restore(ReadOnlySpan<double> memory)
    {
        HasParked = memory[0] != 0;
        Confidence = memory[1];
        _retries = memory[2];
        _stuckSeconds = memory[3];
        _minRemaining = memory[4];
        _biasSecondsLeft = memory[5];
        _bias = new SteeringBias(memory[6], memory[7], memory[8]);
        _following = (memory[9], memory[10], memory[11] != 0);
        _lastRemaining = double.NaN;
    }

    public void NoteJostle(bool isJostled) => Confidence = isJostled ? 0 : Math.Min(1, Confidence + dt / JostleRecoverySeconds);

    /// <param name="remaining">Metres left to the goal.</param>
    /// <param name="carsAhead">How many cars are close ahead.</param>
    /// <param name="surface">The unit vector away from a near surface that blocks the straight way, if one does.</param>
    /// <param name="isQueueing">Whether those ahead move its way, so that it has no reason to veer.</param>
    public SteeringBias Update(Vec2 preferred, Vec2 velocity, double remaining, int carsAhead, Vec2? surface, bool isQueueing)
    {
        _lastRemaining = double.IsNaN(_lastRemaining) ? remaining : _lastRemaining;
        var speed = preferred.Length;
        HasParked = speed == 0 || (HasParked && Math.Abs(remaining - _lastRemaining) <= NewRouteJump);
        var progress = speed < Vec2.Negligible ? 1 : Math.Clamp(velocity.Dot(preferred) / (speed * speed), 0, 1);
        _meanProgress += (progress - _meanProgress) * Math.Min(1, dt / ProgressTimeConstant);

        // Following a surface takes long, and must still count as a try afterwards.
        var isFollowing = surface is not null && _bias.IsGoingRound && _biasSecondsLeft > 0;
        _retries = Math.Max(0, _retries - (surface is null ? dt / 10 : 0));

        // Pressing on, and following a surface, last as long as they work.
        var isPressing = _bias == SteeringBias.Pressing && progress > MinProgress && carsAhead > 0;
        _biasSecondsLeft =
            isFollowing && KeepsFollowing(isMoving: velocity.Length > MinProgress * speed)
                ? AfterFollowingSeconds
                : _biasSecondsLeft - (isPressing ? 0 : dt);

        var countsSlowly = HasParked || (carsAhead == 0 && velocity.Length > MinProgress * speed);
        var resetsTimer =
            speed < Vec2.Negligible
            || _biasSecondsLeft > 0
            || Math.Abs(remaining - _lastRemaining) > NewRouteJump
            || remaining < _minRemaining - MinProgress * speed;
        _lastRemaining = remaining;
        _minRemaining = resetsTimer ? remaining : _minRemaining;
        _stuckSeconds = resetsTimer ? 0 : _stuckSeconds + (countsSlowly ? dt / 4 : dt);
        if (_stuckSeconds >= StuckAfterSeconds)
            ChooseBias(isBlocked: carsAhead > 0, isNearGoal: remaining < NearGoalDistance && !HasParked);

        if (_biasSecondsLeft > 0 && speed > 0)
            return isFollowing && surface is { } away ? _bias with { Veer = VeerAlong(away, preferred) } : _bias;

        // A parked car that is pushed aside returns slowly while others are in the way.
        return HasParked && carsAhead > 0
            ? SteeringBias.Waiting
            : new SteeringBias(
                carsAhead > 1 && !isQueueing && remaining > NearGoalDistance
                    ? MaxVeer * Math.Max(0, 1 - _meanProgress / VeerBelowProgress)
                    : 0,
                SpeedFactor: 1,
                Caution: 1
            );
    }

    /// <summary>At a dead end it turns back, once.</summary>
    private bool KeepsFollowing(bool isMoving)
    {
        _following = (_following.Seconds + dt, isMoving ? 0 : _following.BlockedSeconds + dt, _following.HasTurnedBack);
        if (_following is { BlockedSeconds: > DeadEndSeconds, HasTurnedBack: false })
        {
            _bias = _bias with { Veer = -_bias.Veer };
            _following = (Seconds: 0, BlockedSeconds: 0, HasTurnedBack: true);
        }

        return _following is { Seconds: < MaxFollowingSeconds, BlockedSeconds: <= DeadEndSeconds };
    }

    /// <summary>The veer to the chosen side that leads along a surface.</summary>
    private double VeerAlong(Vec2 away, Vec2 preferred)
    {
        var offNormal = Math.Sign(_bias.Veer) * side * preferred.Unit().Cross(-away);
        return Math.Sign(_bias.Veer) * (Math.PI / 2 + PortableMath.Atan2(offNormal, -preferred.Unit().Dot(away)));
    }

    private void ChooseBias(bool isBlocked, bool isNearGoal)
    {
        var coinFlip = _random.Between(0, 1) < 0.5;
        var steeringBias = isBlocked
            ? (coinFlip || (isNearGoal && _retries < 1) ? SteeringBias.Pressing : SteeringBias.GivingWay)
            : SteeringBias.GoingRound(ownSide: coinFlip || _retries == 0);
        _retries = Math.Min(_retries + 1, MaxRetries);
        _bias = steeringBias;
        _following = default;
        _biasSecondsLeft = MinBiasSeconds * _random.Between(1, 1 + _retries);
    }
}

/// <summary>An adjustment to a pedestrian's desired velocity and caution, for resolving a deadlock.</summary>
/// <param name="Veer">Radians by which the desired direction is turned to the passing side.</param>
/// <param name="SpeedFactor">The factor on the desired speed.</param>
/// <param name="Caution">The factor on the cost of coming close to other cars.</param>
internal readonly record struct SteeringBias(double Veer, double SpeedFactor, double Caution)
{
    public static SteeringBias Pressing { get; } = new(Veer: 0, SpeedFactor: 1, Caution: 0.05);

    public static SteeringBias GivingWay { get; } = new(Veer: 2.4, SpeedFactor: 0.7, Caution: 2);

    public static SteeringBias Waiting { get; } = new(Veer: 0, SpeedFactor: 0.3, Caution: 2);

    public bool IsGoingRound => this == GoingRound(ownSide: true) || this == GoingRound(ownSide: false);

    public static SteeringBias GoingRound(bool ownSide) => new(Veer: ownSide ? 1.2 : -1.2, SpeedFactor: 1, Caution: 1);
}
