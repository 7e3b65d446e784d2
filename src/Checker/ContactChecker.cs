namespace SwarmActors.Checker;

/// <summary>
/// Detects contacts from motion alone. A contact counts once, as it begins, and is the car's fault unless the other body
/// is a mover, such as the wheelchair, and the car was moving towards it at no more than 0.05 m/s.
/// </summary>
public sealed class ContactChecker(CheckerScene scene)
{
    // m/s towards a moving body up to which a contact is not the car's fault.
    private const double MaxBlamelessApproachSpeed = 0.05;

    // Metres of overlap that are only rounding: bodies may be placed exactly side by side.
    private const double OverlapTolerance = 1e-9;

    // Metres. Wider gaps are not measured, which keeps the search local.
    private const double MaxMeasuredGap = 2;

    private readonly int _cars = scene.CarRadii.Length;
    private readonly double _largestRadius = scene.CarRadii.DefaultIfEmpty().Max();
    private readonly CarIndex _index = new(scene.CarRadii.Length);
    private readonly bool[] _absent = new bool[scene.CarRadii.Length + scene.Movers.Length];
    private readonly List<int> _near = [];
    private readonly List<(int, int)> _pairs = [];
    private readonly List<ContactEvent> _newContacts = [];
    private HashSet<(int Car, int? Other)> _touching = [];
    private HashSet<(int Car, int? Other)> _touchedBefore = [];
    private BodySample[] _now = [];
    private BodySample[] _before = [];

    /// <summary>The least surface gap between two cars so far; null while none has been under 2 m.</summary>
    public double? LeastCarGap { get; private set; }

    public double? LeastChairGap { get; private set; }

    /// <summary>The fixed obstacles: at first the scene's, and replaced when one is moved.</summary>
    public ImmutableArray<CheckerShape> Obstacles { get; set; } = scene.Obstacles;

    /// <summary>Marks a gap in the samples, so that the motion up to the next ones is not checked for contacts.</summary>
    public void LoseTrack() => _now = [];

    /// <summary>Takes the next tick's samples, by id, and gives the contacts that began since the last.</summary>
    public ImmutableArray<ContactEvent> Check(ReadOnlySpan<BodySample> samples, ReadOnlySpan<int> absent = default)
    {
        BeginTick(samples);
        Array.Clear(_absent);
        foreach (var body in absent)
            _absent[body] = true;

        var longestStep = 0.0;
        for (var car = 0; car < _cars; car++)
            longestStep = Math.Max(longestStep, StepOf(car).Length);

        var reach = 2 * (_largestRadius + longestStep) + Math.Max(LeastCarGap ?? MaxMeasuredGap, 0);
        _index.Sort(samples, Math.Max(reach, 0.25));
        for (var car = 0; car < _cars; car++)
        {
            if (_absent[car])
                continue;

            CheckWalls(car);
            for (var mover = 0; mover < scene.Movers.Length; mover++)
                CheckMover(car, _cars + mover, scene.Movers[mover]);
        }

        _index.FindPairs(_pairs);
        foreach (var (a, b) in _pairs)
            CheckPair(Math.Min(a, b), Math.Max(a, b), reach);

        for (var i = 0; i < Obstacles.Length; i++)
            CheckObstacle(samples.Length + i, Obstacles[i], _largestRadius + longestStep);

        return _newContacts.Count == 0 ? [] : [.. _newContacts.OrderBy(touch => touch.Car).ThenBy(touch => touch.Other)];
    }

    private void BeginTick(ReadOnlySpan<BodySample> samples)
    {
        (_before, _now) = _now.Length == 0 ? (samples.ToArray(), samples.ToArray()) : (_now, _before);
        samples.CopyTo(_now);
        (_touchedBefore, _touching) = (_touching, _touchedBefore);
        _touching.Clear();
        _newContacts.Clear();
    }

    private void CheckWalls(int car)
    {
        var at = _now[car];
        var radius = scene.CarRadii[car] - OverlapTolerance;
        var touches =
            (scene.Room is var (width, height) && (Math.Abs(at.X) + radius > width / 2 || Math.Abs(at.Y) + radius > height / 2))
            || scene.Tiles?.IsTouchedBy(StepOf(car), radius) == true;
        if (touches && _touching.Add((car, null)) && !_touchedBefore.Contains((car, null)))
            _newContacts.Add(new ContactEvent(car, Other: null, AtFault: true));
    }

    private void CheckMover(int car, int mover, CheckerShape? outline)
    {
        if (outline is not { } shape || _absent[mover])
            return;

        var (gap, entry) = MeasureContact(car, mover, shape, StepOf(car, relativeTo: mover));
        if (mover == scene.Chair)
            LeastChairGap = Math.Min(LeastChairGap ?? gap, gap);
        if (entry is var (x, y))
        {
            // How fast the distance would shrink if only the car moved.
            const double TimeStep = 1e-6;
            var (vx, vy) = _now[mover].Unturned(_now[car].Vx, _now[car].Vy);
            var approach = (shape.DistanceTo(x, y) - shape.DistanceTo(x + vx * TimeStep, y + vy * TimeStep)) / TimeStep;
            _newContacts.Add(new ContactEvent(car, mover, AtFault: approach > MaxBlamelessApproachSpeed));
        }
    }

    private void CheckPair(int car, int other, double reach)
    {
        var dx = _now[other].X - _now[car].X;
        var dy = _now[other].Y - _now[car].Y;
        if (dx * dx + dy * dy > reach * reach || _absent[car] || _absent[other])
            return;

        var (gap, entry) = MeasureContact(
            car,
            other,
            new CheckerShape(0, 0, scene.CarRadii[other]),
            StepOf(car, relativeTo: other)
        );
        if (gap < (LeastCarGap ?? MaxMeasuredGap))
            LeastCarGap = gap;
        if (entry is not null)
            _newContacts.Add(new ContactEvent(car, other, AtFault: true));
    }

    private void CheckObstacle(int id, CheckerShape obstacle, double reach)
    {
        _index.Find(obstacle.X, obstacle.Y, reach + obstacle.Radius + obstacle.HalfWidth + obstacle.HalfDepth, _near);
        foreach (var car in _near)
        {
            if (!_absent[car] && MeasureContact(car, id, obstacle, StepOf(car)).Entry is not null)
                _newContacts.Add(new ContactEvent(car, id, AtFault: true));
        }
    }

    /// <summary>The gap at the end of the step, and the car's position at the start of a new contact, if there is one.</summary>
    private (double Gap, (double X, double Y)? Entry) MeasureContact(int car, int other, CheckerShape shape, SweptSegment step)
    {
        var gap = shape.DistanceTo(step.ToX, step.ToY) - scene.CarRadii[car];
        if (gap < -OverlapTolerance)
            _touching.Add((car, other));

        var wasTouching = _touchedBefore.Count > 0 && _touchedBefore.Contains((car, other));
        return (gap, wasTouching ? null : step.FirstTouch(shape, scene.CarRadii[car] - OverlapTolerance));
    }

    private SweptSegment StepOf(int car) => new(_before[car].X, _before[car].Y, _now[car].X, _now[car].Y);

    private SweptSegment StepOf(int car, int relativeTo)
    {
        var from = _before[relativeTo].Unturned(_before[car].X - _before[relativeTo].X, _before[car].Y - _before[relativeTo].Y);
        var to = _now[relativeTo].Unturned(_now[car].X - _now[relativeTo].X, _now[car].Y - _now[relativeTo].Y);
        return new SweptSegment(from.X, from.Y, to.X, to.Y);
    }
}
