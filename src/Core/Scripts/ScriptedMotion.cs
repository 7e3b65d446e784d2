using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Scripts;

/// <summary>
/// Moves one scripted body, for the simulator and the virtual lab alike: by a command, by hand from the dashboard, by its
/// rider, or along its script.
/// </summary>
internal sealed class ScriptedMotion
{
    private readonly int _index;
    private readonly int _endTick;
    private readonly BodiesInUse _inUse;
    private readonly IEnumerator<BodyState> _script;
    private readonly Hunter? _hunter;
    private readonly Rider? _rider;
    private readonly ChairDrive _drive;
    private readonly ChairObstruction _obstruction;
    private readonly ImmutableArray<Body> _solids;
    private readonly List<SeenBody> _others = [];

    /// <param name="index">Among the scenario's scripted bodies.</param>
    public ScriptedMotion(Scenario scenario, int index)
    {
        var body = scenario.Scripted[index];
        _index = index;
        Id = scenario.Cars.Length + index;
        FirstTick = Ride.FirstTickOf(body.Script, scenario.Rate);
        _script = Ride.From(FirstTick, body, scenario.Rate).GetEnumerator();
        _endTick = body.Script is { Passes: true, Drive: [.., var last] }
            ? scenario.Rate.TicksToCover(last.Time + RecordedDriveFollower.LeadIn)
            : int.MaxValue;
        _inUse = new BodiesInUse(cars: 0, body.Kind == BodyKind.Wheelchair ? scenario.Movers : 0);
        _drive = new ChairDrive(body.Script, scenario.Rate);
        _obstruction = new ChairObstruction(body.Shape);
        _hunter = body.Script.Chase > 0 && !scenario.Cars.IsEmpty ? new Hunter(scenario, Id, body.Script) : null;
        _rider = body.Script.Rider is { } rider ? new Rider(scenario, body, rider) : null;
        Joystick = _rider is null ? null : default(ChairCommand);

        // An arm that the chair carries is not in its way.
        _solids =
            body.Kind != BodyKind.Wheelchair
                ? []
                : scenario.ListBodies()[..(scenario.Arm?.Root is null ? scenario.FirstLink : scenario.Movers)];
    }

    public int Id { get; }

    /// <summary>Before this tick, the body has its first state.</summary>
    public int FirstTick { get; }

    /// <summary>Whether it is a recorded body that has left the floor, and whose state will not change again.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>What a wheelchair's motors obey in place of its joystick or its script, if anything.</summary>
    public ChairCommand? Command { get; set; }

    /// <summary>What a wheelchair's rider, or the person at the dashboard, asked for in the last step; null if there is neither.</summary>
    public ChairCommand? Joystick { get; private set; }

    /// <summary>The body's state at a tick. Call it for every tick from <see cref="FirstTick"/> at the latest, while the body's entry in <paramref name="states"/> is the last.</summary>
    /// <param name="scenario">As it stands now.</param>
    public BodyState Next(int tick, BodyState[] states, ImmutableArray<int> absent, Scenario scenario)
    {
        if (tick < FirstTick)
            return states[Id];

        _script.MoveNext();
        var body = scenario.Scripted[_index];
        var state = states[Id];
        HasEnded = tick > _endTick && state == _script.Current;

        // Hands and riders act on the tick before.
        var before = Math.Max(0, tick - 1);
        if (body.Hand is { } hand && body.Script.Chair is null)
            return hand.Next(body, state, scenario, before);
        if (body.Hand is null && _rider is null && Command is null)
            return _hunter?.Next(before, states) ?? _script.Current;
        if (tick == 0)
            return state;

        _others.Clear();
        _inUse.Update(absent);
        foreach (var other in _inUse.Ids.Where(id => id != Id && id < _solids.Length && !_solids[id].Kind.IsMark()))
            _others.Add(new SeenBody(_solids[other].ShapeAt(states[other]), states[other].Position, states[other].Velocity));

        var floor = scenario.FloorPlan;
        Joystick = body.Hand is { } held
            ? _drive.Towards(state, before < held.Until ? held.Value : Vec2.Zero, mayReverse: true)
            : _rider?.Next(tick, state, floor, _others);

        // An episode ends at the first contact, so nothing may brake the chair for its controller.
        return _drive.Step(
            state,
            Command ?? Joystick.GetValueOrDefault(),
            scenario.IsEpisode ? null : pose => _obstruction.Blocks(state, pose, floor, _others)
        );
    }
}
