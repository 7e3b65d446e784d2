using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Safety;

/// <summary>
/// The part of the floor that one car may stop in, bounded by a constraint towards each wall, obstacle and car nearby.
/// Two cars each keep the part of the gap that they already need to stop in, and half of what is left.
/// <see cref="Holds"/> is the safety test. <see cref="Steer"/> slows or deflects a car early, so that the test seldom fails.
/// </summary>
internal sealed class VelocityConstraints
{
    // Metres that are never given to either side.
    private const double HardMargin = 0.01;

    /// <summary>Metres at which steering brings a car to rest.</summary>
    public const double SoftMargin = 0.03;

    // The same for an Ackermann car at creeping speed, which needs the room to get out from between two things.
    private const double InchingMargin = 0.012;

    /// <summary>
    /// Steering looks this many hold times further ahead than the hard limit. One makes up for the older, faster commands
    /// that may still be acting; the rest is for the car's lag behind them.
    /// </summary>
    public const double SteeringLead = 1.25;

    // Metres. Lets a car that touches a constraint slide along it despite rounding.
    private const double Rounding = 1e-9;

    private readonly List<HalfPlane> _halfPlanes = [];
    private readonly SpeedLimits _speedLimits = new();
    private readonly List<Clearance> _walls = [];

    private int[] _scratch = [];
    private StoppingEnvelope _car = null!;

    private double _steeringHorizon;
    private double _softMargin;

    /// <summary>Whether the stopping distances already exceed some gap, so that only a brake is known to be safe.</summary>
    public bool IsInfeasible { get; private set; }

    /// <summary>The <see cref="RangeOf"/> the car that is being constrained.</summary>
    public double Range { get; private set; }

    /// <summary>The gap, beyond the other side's reach, past which no constraint can bind a car at this speed.</summary>
    public static double RangeOf(StoppingEnvelope car, double speed) =>
        SoftMargin + car.Uncertainty + 2 * speed * SteeringHorizon(car, speed);

    /// <summary>A reusable buffer for the ids of the bodies that need a constraint.</summary>
    public Span<int> Scratch(int length) => _scratch.Length >= length ? _scratch : _scratch = new int[2 * length];

    public void Reset(StoppingEnvelope car, Vec2 wanted)
    {
        var speed = Math.Max(car.TopSpeed, car.Vehicle.SpeedOf(wanted));
        _softMargin = car.Vehicle.IsInching(wanted) ? InchingMargin : SoftMargin;
        _car = car;
        Range = RangeOf(car, speed);
        _steeringHorizon = SteeringHorizon(car, speed);
        IsInfeasible = false;
        _halfPlanes.Clear();
        _speedLimits.Clear();
    }

    public void Add(IWalls walls, Vec2 position, double radius)
    {
        _walls.Clear();
        walls.FindNear(position, Range + radius, _walls);
        foreach (var wall in _walls)
            Add(wall, radius, otherCar: null);
    }

    /// <param name="surface">How the car's centre lies to the other body or the wall.</param>
    /// <param name="otherCar">Null for something that cannot move.</param>
    public void Add(Clearance surface, double radius, StoppingEnvelope? otherCar)
    {
        var gap = surface.Distance - radius - _car.Uncertainty - (otherCar?.Uncertainty ?? 0);
        var towards = -surface.Away;
        var approach = _car.Approach(towards);
        var ownStop = approach * _car.Horizon(_car.TopSpeed);
        var otherStop = otherCar is null ? 0 : otherCar.Approach(surface.Away) * otherCar.Horizon(otherCar.TopSpeed);
        var share = 1.0;
        var softShare = 1.0;
        var retreat = 0.0;
        if (otherCar is not null)
        {
            // A car that is driving off cannot stop at once, so the least that it will go on is room too.
            var secondsPerSpeed = double.MinNative(_car.SecondsPerVelocityChange, otherCar.SecondsPerVelocityChange);
            var followed = otherCar.Retreat(towards, secondsPerSpeed);
            share = 0.5;
            softShare = followed > 0 && otherStop == 0 ? 1 : 0.5;
            retreat = followed + _car.Retreat(surface.Away, secondsPerSpeed);
        }

        // A car that starts inside the margin may use half of the little there is, or it could never leave.
        var hardSpare =
            (gap > 2 * HardMargin ? gap - HardMargin : Math.Max(gap / 2, 0)) + Rounding + retreat - ownStop - otherStop;
        var softSpare = gap - _softMargin + retreat - ownStop - otherStop;
        IsInfeasible |= hardSpare < 0;
        _halfPlanes.Add(new HalfPlane(towards, approach, ownStop + share * hardSpare, _car.StrayAt(gap)));
        _speedLimits.Add(towards, (double.MaxNative(0, ownStop + softShare * softSpare) + 0.0) / _steeringHorizon);
    }

    /// <summary>For a car that is within the reach of one that is not seen. No direction is known to lead away from that.</summary>
    public void MarkInfeasible() => IsInfeasible = true;

    /// <summary>Whether a command needs no steering, and holds.</summary>
    public bool Passes(Vec2 command) => _halfPlanes.Count == 0 || (!IsInfeasible && Steer(command) == command && Holds(command));

    /// <summary>Whether the car stops within the constraints if this is the last command that reaches it.</summary>
    public bool Holds(Vec2 command)
    {
        var horizon = _car.Horizon(Math.Max(_car.TopSpeed, _car.Vehicle.SpeedOf(command)));
        var reachableVelocities = _halfPlanes.Count == 0 ? null : _car.ReachableVelocities?.With(command);
        foreach (var halfPlane in _halfPlanes)
        {
            // Written so that a NaN refuses.
            if (
                !(
                    (
                        reachableVelocities?.Approach(halfPlane.Towards)
                        ?? Math.Max(halfPlane.Approach, halfPlane.ApproachWith(command))
                    ) * horizon
                    <= halfPlane.Room
                )
            )
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether it does so for every command between these, in any order.</summary>
    public bool HoldsBetween(Vec2[] corners)
    {
        var horizon = _car.Horizon(Math.Max(_car.TopSpeed, corners.Max(_car.Vehicle.SpeedOf)));
        var reachableVelocities = corners.Aggregate(_car.ReachableVelocities, (reachable, corner) => reachable?.With(corner));
        return !IsInfeasible && _halfPlanes.TrueForAll(halfPlane => ApproachOf(halfPlane) * horizon <= halfPlane.Room);

        double ApproachOf(HalfPlane halfPlane) =>
            reachableVelocities?.Approach(halfPlane.Towards) ?? Math.Max(halfPlane.Approach, corners.Max(halfPlane.ApproachWith));
    }

    /// <summary>The command nearest to <paramref name="wanted"/> that keeps to every constraint's speed limit.</summary>
    public Vec2 Steer(Vec2 wanted) => _speedLimits.Nearest(wanted, _car.ReachableVelocities?.Forwards);

    public static double SteeringHorizon(StoppingEnvelope car, double speed) => car.Horizon(speed) + SteeringLead * car.Hold;

    /// <param name="Approach">m/s towards the constraint that earlier commands may already cause.</param>
    /// <param name="Room">Metres that the car may travel towards it.</param>
    /// <param name="Stray">The share of its speed by which a car that slides may stray towards it.</param>
    private readonly record struct HalfPlane(Vec2 Towards, double Approach, double Room, double Stray)
    {
        /// <summary>The most m/s towards the constraint of a car that slides, while it follows a command.</summary>
        public double ApproachWith(Vec2 command) => command.Dot(Towards) + Stray * Math.Abs(command.Cross(Towards));
    }
}
