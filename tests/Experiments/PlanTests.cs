using SwarmActors.Experiments.Planning;
using SwarmActors.Scenarios.Protocols;

namespace SwarmActors.Tests.Experiments;

public sealed class PlanTests : IDisposable
{
    private const string Mixed = """
        name: mixed
        scenario: head-on
        factors:
          - {name: group, between: true, levels: [novice, expert]}
          - {name: assist, levels: [on, off]}
          - {name: pace, vary: defaults.speed, levels: [0.3, 0.5, 0.7]}
        blocks: assist
        breaks: {seconds: 60}
        practice: [{scenario: tangential}]
        details: [{name: age, type: number, text: Age}]
        questionnaires: [{name: tlx, use: nasa-tlx, after: block}]
        """;

    private readonly Scratch _scratch = new();

    public static TheoryData<int> Counts => [.. Enumerable.Range(2, 7)];

    [Theory]
    [MemberData(nameof(Counts))]
    public async Task Each_condition_stands_equally_often_in_each_place_and_after_each_other(int count)
    {
        var participants = count % 2 == 0 ? count : 2 * count;
        var conditions = string.Join(", ", Enumerable.Range(0, count).Select(n => $"{{name: c{n}, scenario: head-on}}"));

        var result = await PlanAsync($"{{name: pilot, seed: {count}, conditions: [{conditions}], repeats: 1}}", participants);

        var orders = Csv.Read(_scratch["plan.csv"]).GroupBy(row => row["participant"], row => row["condition"]).ToList();
        var places = orders.SelectMany(order => order.Index()).CountBy(place => place);
        var pairs = orders.SelectMany(order => order.Zip(order.Skip(1))).CountBy(pair => pair);
        Assert.Equal(Enumerable.Repeat(participants / count, count * count), places.Select(each => each.Value));
        Assert.Equal(Enumerable.Repeat(participants / count, count * (count - 1)), pairs.Select(each => each.Value));
        Assert.StartsWith("participant,trial,condition,", File.ReadAllText(_scratch["plan.csv"]));
        Assert.Equal("", result.Error);
    }

    [Fact]
    public async Task Groups_blocks_and_orders_are_balanced_together()
    {
        await PlanAsync(Mixed, 24);

        var rows = Csv.Read(_scratch["plan.csv"]).FindAll(row => row["practice"] == "0");
        Assert.Equal(
            Enumerable.Repeat(2, 12 * 6),
            rows.CountBy(row => (row["condition"], row["trial"])).Select(each => each.Value)
        );
        Assert.All(rows.GroupBy(row => row["participant"]), trials => Assert.Single(trials.DistinctBy(row => row["group"])));
        Assert.All(rows.GroupBy(row => (row["participant"], row["block"])), block =>
            Assert.Single(block.DistinctBy(row => row["assist"]))
        );
        Assert.Single(rows.DistinctBy(row => row["seed"]));
    }

    [Fact]
    public async Task More_participants_leave_the_first_ones_plans_and_an_imbalance_is_told()
    {
        Assert.Contains(
            "30 participants cannot balance this design, which needs a multiple of 24. Take 24 or 48.",
            (await PlanAsync(Mixed, 30)).Error
        );
        var longer = File.ReadAllText(_scratch["plan.csv"]);

        await PlanAsync(Mixed, 5);
        Assert.StartsWith(File.ReadAllText(_scratch["plan.csv"]), longer);
        await PlanAsync($"{Mixed}\nseed: 2", 30);
        Assert.NotEqual(
            longer.Split('\n').Select(row => row.Split(',').ElementAtOrDefault(2)),
            File.ReadAllText(_scratch["plan.csv"]).Split('\n').Select(row => row.Split(',').ElementAtOrDefault(2))
        );
    }

    [Fact]
    public void Questions_and_breaks_stand_between_the_trials()
    {
        var steps = new StudyPlan(ProtocolFile.Open(_scratch.Write("protocol.yaml", Mixed)).Protocol).StepsOf(
            Participant.Numbered(1)
        );

        Assert.Equal(
            "details 1 2 3 4 tlx break 5 6 7 tlx",
            string.Join(
                ' ',
                steps.Select(step =>
                    (step as TrialStep)?.Number.ToString() ?? (step as QuestionnaireStep)?.Questionnaire.Name ?? "break"
                )
            )
        );
    }

    [Theory]
    [InlineData("", "the protocol has no conditions")]
    [InlineData("conditions: [{name: a}]", "a has no scenario")]
    [InlineData("conditions: [{name: a, scenario: head-on}, {name: A, scenario: head-on}]", "as an earlier one is")]
    [InlineData("conditions: [{name: a, scenario: hed-on}]", "Did you mean head-on?")]
    [InlineData(
        "conditions: [{name: a, scenario: head-on, set: {defaults.sped: 1}}]",
        "a cannot be run.*\n.*Did you mean speed?"
    )]
    [InlineData("conditions: [{name: a, scenario: head-on, set: {seed: 1}}]", "is chosen by the plan")]
    [InlineData("scenario: head-on, factors: [{name: block, levels: [a, b]}]", "which the tables use for something else")]
    [InlineData("scenario: head-on, factors: [{name: f, levels: [a]}]", "needs at least two levels")]
    [InlineData(
        "scenario: head-on, factors: [{name: f, between: true, levels: [a, b]}], blocks: f",
        "or a factor within participants"
    )]
    [InlineData("scenario: head-on, conditions: [a], measures: [least_gab]", "Did you mean least_gap?")]
    [InlineData("scenario: head-on, conditions: [a], markers: {udp: tracker}", "must be an IP address and a port")]
    [InlineData("scenario: head-on, conditions: [a], questionnaires: [{name: q}]", "has no questions")]
    [InlineData(
        "scenario: head-on, conditions: [a], details: [{name: q, type: slider, text: Q, min: 5, max: 5}]",
        "leaves nothing to choose"
    )]
    public async Task A_mistake_in_a_protocol_is_named(string rest, string message)
    {
        var result = await Tool.RunAsync(
            "study",
            "plan",
            _scratch.Write("protocol.yaml", $"{{name: pilot, {rest}}}"),
            "--out",
            _scratch["plan.csv"]
        );

        Assert.Matches(message, result.Error);
        Assert.Equal((2, false), (result.Status, File.Exists(_scratch["plan.csv"])));
    }

    public void Dispose() => _scratch.Dispose();

    private async Task<ToolResult> PlanAsync(string protocol, int participants) =>
        (
            await Tool.RunAsync(
                "study",
                "plan",
                _scratch.Write("protocol.yaml", protocol),
                "--participants",
                $"{participants}",
                "--out",
                _scratch["plan.csv"],
                "--force"
            )
        ).Succeeded();
}
