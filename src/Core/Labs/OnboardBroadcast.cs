using SwarmActors.Core.Bodies;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Labs;

/// <summary>What the host sends before each round of commands if some cars are onboard: every pose, and the next few of their settings.</summary>
/// <param name="cars">Each onboard car's id, its address, and the heading that it is to hold.</param>
internal sealed class OnboardBroadcast(Scenario scenario, ImmutableArray<(int Id, int Address, double Heading)> cars)
{
    /// <summary>A setting has one bit for each.</summary>
    public const int MostBodies = 13;

    public const int SettingsPerRound = 2;

    /// <summary>In metres.</summary>
    public const double MaxRadius = sbyte.MaxValue / RadiiPerMetre;

    private const double RadiiPerMetre = 100;

    private readonly Queue<CarFrame> _settings = [];
    private Scenario _scenario = scenario;
    private ImmutableArray<Body> _bodies = BodiesOf(scenario);

    /// <summary>The bodies that onboard cars know of: all but the arm, and those that may come later.</summary>
    public static ImmutableArray<Body> BodiesOf(Scenario scenario) =>
        scenario
            .ListBodies()
            .RemoveAll(body =>
                body.Kind == BodyKind.Arm
                || body.Id >= scenario.CarsInPlay && body.Id < scenario.Cars.Length
                || scenario.UnnamedIds.Contains(body.Id)
            );

    public static CarFrame FrameOf(int address, int tick, CommandLimits limits)
    {
        var margins =
            (int)Math.Round(limits.Margin.X / CommandLimits.Step) << 7 | (int)Math.Round(limits.Margin.Y / CommandLimits.Step);
        return CarFrame.Drive(address, FrameKind.Limits, limits.Middle) with { C = margins, Tick = tick };
    }

    /// <summary>The number of bodies stays as it is, since the radio's budget rests on it.</summary>
    public void Revise(Scenario revised)
    {
        var all = revised.ListBodies();
        _scenario = revised;
        _bodies = [.. _bodies.Select(body => all[body.Id])];
    }

    public List<CarFrame> NextRound(int tick, Poses poses)
    {
        if (_settings.Count < SettingsPerRound)
            SettingsAt(tick).ForEach(_settings.Enqueue);

        var present = _bodies.Index().Where(body => !poses.Absent.Contains(body.Item.Id));
        return
        [
            .. Enumerable.Range(0, SettingsPerRound).Select(_ => _settings.Dequeue()),
            .. present.Select(body => PoseOf(body.Index, body.Item, poses)),
        ];
    }

    // A body that is no disc is sent as the disc round it.
    private static CarFrame PoseOf(int place, Body body, Poses poses)
    {
        var state = body.Id < poses.States.Length ? poses.States[body.Id] : body.Start;
        var radius = Math.Min(sbyte.MaxValue, Whole(body.Shape.Extent * RadiiPerMetre));
        var at = state.Position * OnboardSettings.PositionsPerMetre;
        return new CarFrame(
            place + 1,
            FrameKind.Pose,
            radius,
            Whole(at.X),
            Whole(at.Y),
            Whole(PortableMath.Wrap(state.Heading) * 1000)
        );

        static int Whole(double value) => (int)Math.Round(Math.Clamp(value, -CarFrame.Largest, CarFrame.Largest));
    }

    // Each frame names the model, so that a car never runs one with the parameters of another. One that is the same for all cars is sent once.
    private List<CarFrame> SettingsAt(int tick)
    {
        var frames =
            from car in cars
            let settings = OnboardSettings.For(_scenario, _bodies, car.Id, tick, PortableMath.Wrap(car.Heading))
            from part in settings.Chunk(3).Index()
            let sequence = part.Index | (settings[OnboardSettings.ModelAt] & 3) << 4
            group new CarFrame(car.Address, FrameKind.Settings, sequence, part.Item[0], part.Item[1], part.Item[2]) by part.Index;
        return
        [
            .. frames.SelectMany(part =>
                part.Select(frame => frame with { Address = CarFrame.Everyone }).Distinct().ToList() is [var shared]
                    ? [shared]
                    : part.ToList()
            ),
        ];
    }
}
