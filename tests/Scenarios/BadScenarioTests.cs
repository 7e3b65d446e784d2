using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Tests.Scenarios;

public class BadScenarioTests
{
    private const string Car = "cars: [{start: [0, 0]}]\n";

    [Theory]
    [InlineData("cars: [{start: [0, 0], max_sped: 1}]", "1:24: cars[0].max_sped is not a setting. Did you mean max_speed?")]
    [InlineData("cars: [{start: [0, 0], heading: 1}]", "1:24: cars[0].heading is not a setting. Did you mean heading_deg?")]
    [InlineData("cars: [{start: [0, 0], speed:1}]", "1:24: cars[0].speed:1 is not a setting. Put a space after the colon.")]
    [InlineData("cars: [{start: [0, 0], speed: 0,5}]", "1:33: cars[0].5 is not a setting. Write decimals with a point")]
    [InlineData(
        "cars: [{start: [0, 0], radius: -1}]",
        "1:32: cars[0].radius is -1, which is out of range. Give a number from 0 to 100."
    )]
    [InlineData("cars: [{start: [.nan, 0]}]", "1:17: cars[0].start[0] is \".nan\", which is not a number.")]
    [InlineData("cars: [{start: [NaN, 0]}]", "1:17: cars[0].start[0] is \"NaN\", which is not a number.")]
    [InlineData("cars: [{start: [0, 1e999]}]", "1:20: cars[0].start[1] is \"1e999\", which is not a number.")]
    [InlineData("cars: [{start: [0, 0, 0]}]", "1:16: cars[0].start is a list of 3, but must be [x, y]")]
    [InlineData("cars: [{name: a}]", "1:8: cars[0] has no start. Add one")]
    [InlineData(
        "cars: [{start: [0, 0], name: \"a\\e[2J\"}]",
        "1:30: cars[0].name is \"a\uFFFD[2J\", but must be one line of text."
    )]
    [InlineData("cars: [{start: [0, 0], goals: nowhere}]", "1:31: cars[0].goals is \"nowhere\", which is not known.")]
    [InlineData("cars: [{start: [0, 0], velocity: [2, 0]}]", "1:34: cars[0].velocity is 2 m/s, above the car's top speed of 1.")]
    [InlineData("cars: {start: [0, 0]}", "1:7: cars is a group of settings, but must be a list.")]
    [InlineData(
        "cars: [{start: [3, 0]}]",
        "1:16: car1 starts 0.1 m beyond the arena's wall. Move it clear, or enlarge the arena."
    )]
    [InlineData("cars: [{start: [0, 0]}, {start: [0.2, 0]}]", "1:33: car2 starts 0.1 m inside the car \"car1\". Move it clear.")]
    [InlineData(
        "cars:\n- {name: a, start: [0, 0]}\n- {name: a, start: [1, 0]}",
        "3:10: the name \"a\" is taken by the body on line 2."
    )]
    [InlineData("cars: [{name: wheelchair, start: [0, 0]}]", "1:15: the name \"wheelchair\" is taken by the wheelchair.")]
    [InlineData(
        Car + "obstacles: [{name: pillar, at: [0.33, 0], radius: 0.3}]",
        "1:16: car1 starts 0.12 m inside the obstacle \"pillar\"."
    )]
    [InlineData(Car + "obstacles: [{at: [0, 0], size: [4, 1]}]", "1:16: car1 starts 0.65 m inside the obstacle \"obstacle1\".")]
    [InlineData(Car + "obstacles: [{at: [2, 2]}]", "2:13: obstacles[0] has neither radius nor size.")]
    [InlineData(Car + "wheelchair: {start: [0.5, 0]}", "1:16: car1 starts 0.1 m inside the wheelchair.")]
    [InlineData(Car + "wheelchair: {drive: nowhere.csv}", "2:21: the file \"nowhere.csv\" does not exist.")]
    [InlineData(Car + "guard: maybe", "2:8: guard is \"maybe\", but must be true or false.")]
    [InlineData(Car + "seed: 1.5", "2:7: seed is \"1.5\", but must be a whole number")]
    [InlineData(Car + "rate: 0", "2:7: rate is 0, which is out of range. Give a number from 10 to 1000.")]
    [InlineData(Car + "duration:", "2:10: duration is empty, which is not a number.")]
    [InlineData(Car + "until: arrived", "2:8: until is arrived, but no car has a last goal")]
    [InlineData(Car + "seed: 1\nseed: 2", "3:1: seed is set twice, first on line 2. Keep one.")]
    [InlineData(
        Car + "defaults: {behaviour: social-farce}",
        "2:23: defaults.behaviour is \"social-farce\", which is not known. Did you mean social-force?"
    )]
    [InlineData(
        Car + "defaults: {behaviour: {model: seek, turn: 1}}",
        "2:37: defaults.behaviour.turn is not a setting. Use one of: model, slow_within."
    )]
    [InlineData("crowds: [{count: 5000}]", "1:18: crowds[0].count is 5000, but there is room to scatter only")]
    [InlineData("crowds: [{count: 50, layout: circle, layout_radius: 1}]", "1:10: car2 starts 0.174 m inside the car \"car1\".")]
    [InlineData("defaults: {radius: -1}\ncars: [{start: [0, 0]}, {start: [0.2, 0]}]", "1:20: defaults.radius is -1")]
    [InlineData(
        "cars: [{start: [0, 0], goals: [9, 0]}]",
        "1:31: car1 cannot reach its goal [9, 0]: a car there is 6.1 m beyond the arena's wall."
    )]
    [InlineData(
        "obstacles: [{at: [1, 0], size: [0.2, 7]}]\ncars: [{start: [0, 0], goals: [2, 0]}]",
        "2:31: car1 cannot reach its goal [2, 0]: no way 0.38 m wide"
    )]
    [InlineData(
        "map: {rows: .#.}\ncars: [{start: [0.5, 0.5], goals: [2.5, 0.5]}]",
        "2:35: car1 cannot reach its goal [2.5, 0.5]: no way 0.38 m wide"
    )]
    [InlineData("map: {rows: .#.}\ncars: [{start: [1.5, 0.5]}]", "2:16: car1 starts in a wall of the map")]
    [InlineData(
        "obstacles: [{at: [1, 2.18], size: [0.2, 4]}, {at: [1, -2.18], size: [0.2, 4]}]\ncars: [{start: [0, 0], goals: [2, 0]}]",
        "2:31: car1 cannot reach its goal [2, 0]: no way 0.38 m wide"
    )]
    [InlineData(
        "obstacles: [{at: [0, 0], size: [0.2, 5]}]\ncars: [{start: [-2, 0], goals: [2, 0], planner: {density: 0.1}}]",
        "2:32: car1 cannot reach its goal [2, 0]: its roadmap is too thin"
    )]
    [InlineData(
        "cars: [{start: [0, 0], goals: [2.98, 0]}]",
        "1:31: car1 cannot reach its goal [2.98, 0]: a car there is 0.08 m beyond"
    )]
    [InlineData("map: {rows: .x.}\n" + Car, "1:13: map.rows must be lines of equal length")]
    [InlineData(
        "crowds: [{count: 14, behaviour: line}]",
        "1:33: the line formation cannot form: it is 5.85 x 0 m, and the floor has room for 5.5 x 6.1."
    )]
    [InlineData(
        "crowds: [{count: 30, behaviour: circle}]",
        "1:33: the circle formation cannot form: 30 cars need a circle of 4.31 m"
    )]
    [InlineData(
        "crowds: [{count: 3, behaviour: {model: circle, diameter: 6}}]",
        "1:32: the circle formation cannot form: it is 6 x 6 m"
    )]
    [InlineData(
        "crowds: [{count: 3, behaviour: {model: grid, columns: 4}}]",
        "1:32: the grid formation cannot form: 3 cars cannot fill 4 columns."
    )]
    [InlineData(
        "crowds: [{count: 12, behaviour: {model: grid, size: 1}}]",
        "1:33: the grid formation cannot form: 12 cars in 4 columns need a size of 1.35 m"
    )]
    [InlineData(
        "crowds: [{count: 20, behaviour: {model: disperse, spacing: 3}}]",
        "1:33: the disperse formation cannot form: the floor holds about"
    )]
    [InlineData("crowds: [{count: 14}]\ntimeline: [{at: 5, behaviour: line}]", "2:31: the line formation cannot form at 5 s")]
    [InlineData(
        Car + "defaults: {behaviour: {model: flock, scale: 0}}",
        "2:45: defaults.behaviour.scale is 0, which is out of range. Give a number from 0.001 to 100."
    )]
    [InlineData(Car + "random_obstacles: {discs: 500}", "2:19: random_obstacles asks for 500, but there is room for only")]
    [InlineData(
        Car + "timeline: [{at: 1, remove: cra1}]",
        "2:28: timeline[0].remove is \"cra1\", which is not a car. Did you mean car1?"
    )]
    [InlineData(Car + "timeline: [{at: 1, control: rotate}]", "2:29: timeline[0].control acts on formations")]
    [InlineData(
        Car + "timeline: [{at: 1}]",
        "2:12: timeline[0] needs exactly one of behaviour, control, add, goals, remove, go, stop,"
    )]
    [InlineData(Car + "timeline: [{at: 1, stop: all, for: 2}]", "2:36: timeline[0].for does not go with stop")]
    [InlineData(Car + "timeline: [{at: 1, speed: 9}]", "2:27: timeline[0].speed is 9, but")]
    [InlineData(
        Car + "timeline: [{at: 1, cut_across: all}]",
        "2:32: timeline[0].cut_across crosses the wheelchair's way, and there is none."
    )]
    [InlineData(
        Car + "timeline: [{when: {line: door, cars: all}, stop: all}]",
        "2:26: timeline[0].when.line is \"door\", which is not among lines."
    )]
    [InlineData(Car + "leader: {at: [1, 0], orbit: [1, 0]}", "2:29: leader.orbit is too tight")]
    [InlineData(Car + "arm: {on: wheelchair, target: {at: [1, 1]}}", "2:11: arm.on is wheelchair, but the scenario has none.")]
    [InlineData(Car + "arm: {at: [2.8, 0], target: {at: [1, 1]}, links: [1], hands: []}", "2:6: arm starts with link1 in a wall")]
    [InlineData(
        Car + "arm: {at: [1, 1], target: {at: [1, 1]}, angles_deg: [0]}",
        "2:53: arm.angles_deg has 1 entries, and the arm has 4 joints."
    )]
    [InlineData(Car + "plugin: evil.dll", "2:1: plugin is not a setting.")]
    [InlineData("", "1:1: the scenario has no cars.")]
    [InlineData("just words", "1:1: the file is \"just words\", but must be a group of settings")]
    [InlineData("cars: [{start: [0, 0]\nseed: 1", "2:1: this is not valid YAML")]
    [InlineData(Car + "wheelchair:\n\tstart: [2, 2]", "3:1: this is not valid YAML: a tab is used to indent.")]
    [InlineData("cars: *crowd", "1:7: this is not valid YAML: no &crowd is complete before this *crowd.")]
    public void A_mistake_is_reported_once_with_its_location_cause_and_remedy(string text, string expected) =>
        Assert.StartsWith($"s.yaml:{expected}", Assert.Single(ProblemsIn(text)).ToString());

    [Fact]
    public void All_problems_are_given_at_once_in_the_order_of_the_file()
    {
        var problems = ProblemsIn(
            """
            cars:
              - {name: a, start: [0, 0], sped: 1}
              - {name: a, start: [0, 0], radius: -1}
            rate: fast
            wheelchair: {drive: nowhere.csv}
            """
        );
        Assert.Equal(
            [(2, 30), (3, 12), (3, 22), (3, 38), (4, 7), (5, 21)],
            problems.Select(problem => (problem.At.Line, problem.At.Column))
        );
    }

    [Theory]
    [InlineData("defaults.sped=1", "defaults.sped is not a setting. Did you mean speed?")]
    [InlineData("cars.rde.speed=1", "cars has no entry rde. Did you mean red?")]
    [InlineData("cars[3].speed=1", "cars has no entry 3.")]
    [InlineData("duration=-1", "duration is -1, which is out of range.")]
    [InlineData("duration", "this is not KEY=VALUE.")]
    public void A_bad_override_is_reported_at_its_option(string change, string expected) =>
        Assert.StartsWith(
            $"--set {change}: {expected}",
            Assert.Throws<BadInputException>(() => TestEngine.Load("head-on", change)).Message
        );

    [Fact]
    public void Deep_nesting_and_multiplying_aliases_are_refused()
    {
        Assert.Contains(
            "nested more than 32 deep",
            Assert.Single(ProblemsIn(new string('[', 500) + new string(']', 500))).Message
        );
        var bomb = "a0: &a0 [1]\n" + string.Concat(Enumerable.Range(1, 40).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));
        Assert.Contains("more than 2,500,000 values", Assert.Single(ProblemsIn(bomb)).Message);
    }

    [Theory]
    [InlineData("head-on")]
    [InlineData("formations")]
    [InlineData("arm-wheelchair")]
    [InlineData("flock-predator")]
    public void A_mangled_scenario_is_read_or_refused_but_never_crashes_the_reader(string name)
    {
        var random = new Random(1);
        var text = BuiltInScenarios.Find(name)!.Text;
        var refused = 0;
        const string Noise = "[]{}:,-&*!|>'\"#%@`?\n\t 0e.";
        for (var trial = 0; trial < 3000; trial++)
        {
            var at = random.Next(text.Length - 3);
            var mangled = text.Remove(at, random.Next(3)).Insert(at, new string(random.GetItems<char>(Noise, random.Next(3))));
            var error = Record.Exception(() => new ScenarioSource("s.yaml", mangled).Load());
            Assert.True(error is null or BadInputException, $"{error}\n{mangled}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 500, 2500);
    }

    private static ImmutableArray<Problem> ProblemsIn(string text) =>
        Assert.Throws<BadInputException>(() => new ScenarioSource("s.yaml", text).Load()).Problems;
}
