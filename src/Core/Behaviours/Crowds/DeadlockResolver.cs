using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>
/// What keeps a pedestrian out of deadlock. While a crowd holds it up, it veers to its side, the more the less headway it
/// makes, which turns a jam into a roundabout. If it still gets no nearer, it tosses a coin between pressing on and giving
/// way, and sooner or later two cars that block each other toss differently. With no car in the way, it tries going round.
/// </summary>
/// <param name="dt">Seconds between updates.</param>
internal sealed class DeadlockResolver(SeededRandom random, double dt)
{
    // Seconds over which headway is averaged, the share of the preferred speed under which it is too little, and radians.
    private const double Memory = 0.6;
    private const double Enough = 0.85;
    private const double MostVeer = 1.5;

    // A car is stuck when this many seconds have brought it no nearer than this share of a second's walk.
    private const double StuckAfter = 2;
    private const double Nearer = 0.25;

    // Metres by which the way that is left changes at once only when there is a new goal or route.
    private const double NewWay = 0.5;

    // Metres from its goal within which a car has nothing to go round, and first tries pressing on.
    private const double NearlyThere = 0.8;

    // Seconds that a toss holds for. Each one in a row may last longer, since a long passage takes long to back out of.
    private const double ShortestSpell = 1.5;
    private const int MostSpells = 6;

    // Seconds in which it gets over a jostle.
    private const double Forgets = 20;

    private SeededRandom _random = random;
    private double _headway = 1;
    private (double Last, double Least) _left;
    private double _stuckFor;
    private (SteeringBias Mood, double Seconds) _spell;
    private double _spells;

    /// <summary>Whether it has been at this goal, even if it has since been pushed aside.</summary>
    public bool HasParked { get; private set; }

    /// <summary>1 while it can go where it chooses. After a jostle it is 0, and the pedestrian keeps its distance and its own way.</summary>
    public double Ease { get; private set; } = 1;

    public void NoteJostle(bool isJostled) => Ease = isJostled ? 0 : Math.Min(1, Ease + dt / Forgets);

    /// <param name="left">Metres to the goal.</param>
    /// <param name="inTheWay">How many cars are close ahead.</param>
    public SteeringBias Update(Vec2 preferred, Vec2 velocity, double left, int inTheWay)
    {
        var speed = preferred.Length;
        HasParked = speed == 0 || (HasParked && Math.Abs(left - _left.Last) <= NewWay);
        var headway = speed < Vec2.Negligible ? 1 : Math.Clamp(velocity.Dot(preferred) / (speed * speed), 0, 1);
        _headway += (headway - _headway) * Math.Min(1, dt / Memory);
        _spells = Math.Max(0, _spells - dt / 10);

        // Pressing on lasts as long as it works.
        _spell.Seconds -= _spell.Mood == SteeringBias.Pressing && headway > Nearer && inTheWay > 0 ? 0 : dt;

        var isPatient = HasParked || (inTheWay == 0 && velocity.Length > Nearer * speed);
        var isFresh =
            speed < Vec2.Negligible
            || _spell.Seconds > 0
            || Math.Abs(left - _left.Last) > NewWay
            || left < _left.Least - Nearer * speed;
        (_left, _stuckFor) = isFresh ? ((left, left), 0) : ((left, _left.Least), _stuckFor + (isPatient ? dt / 4 : dt));
        if (_stuckFor >= StuckAfter)
            ChooseBias(isHeldUp: inTheWay > 0, isNearlyThere: left < NearlyThere && !HasParked);

        if (_spell.Seconds > 0 && speed > 0)
            return _spell.Mood;

        // A parked car that is pushed aside is in no hurry to get back.
        return HasParked && inTheWay > 0
            ? SteeringBias.Waiting
            : new SteeringBias(
                inTheWay > 1 && left > NearlyThere ? MostVeer * Math.Max(0, 1 - _headway / Enough) : 0,
                Pace: 1,
                Caution: 1
            );
    }

    private void ChooseBias(bool isHeldUp, bool isNearlyThere)
    {
        var heads = _random.Between(0, 1) < 0.5;
        var steeringBias = isHeldUp
            ? (heads || (isNearlyThere && _spells < 1) ? SteeringBias.Pressing : SteeringBias.GivingWay)
            : SteeringBias.GoingRound(ownSide: heads || _spells == 0);
        _spells = Math.Min(_spells + 1, MostSpells);
        _spell = (steeringBias, ShortestSpell * _random.Between(1, 1 + _spells));
    }
}

/// <param name="Veer">Radians by which the wished direction is turned to the passing side.</param>
/// <param name="Pace">The share of the preferred speed that is wished for.</param>
/// <param name="Caution">The share of the usual care that is taken of other cars.</param>
internal readonly record struct SteeringBias(double Veer, double Pace, double Caution)
{
    public static SteeringBias Pressing { get; } = new(Veer: 0, Pace: 1, Caution: 0.05);

    public static SteeringBias GivingWay { get; } = new(Veer: 2.4, Pace: 0.7, Caution: 2);

    public static SteeringBias Waiting { get; } = new(Veer: 0, Pace: 0.3, Caution: 2);

    public static SteeringBias GoingRound(bool ownSide) => new(Veer: ownSide ? 1.2 : -1.2, Pace: 1, Caution: 1);
}
