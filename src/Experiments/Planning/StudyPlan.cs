using SwarmActors.Core.Maths;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Scenarios.Protocols;

namespace SwarmActors.Experiments.Planning;

/// <summary>Each participant's steps. They depend only on the protocol and the participant's number, so more can be added later.</summary>
internal sealed class StudyPlan
{
    // Added to the seed of practice trials, so that nobody practises a trial that counts.
    private const int PracticeSeeds = 1_000_000;

    private readonly StudyProtocol _protocol;

    // By group, by level of the factor that is blocked, the conditions of a block.
    private readonly ProtocolCondition[][][] _groups;
    private readonly int[][] _blockOrders;
    private readonly int[][] _trialOrders;

    public StudyPlan(StudyProtocol protocol)
    {
        _protocol = protocol;
        _groups =
        [
            .. from condition in protocol.Conditions
            group condition by LevelsOf(condition, factor => factor.IsBetween) into members
            select members
                .GroupBy(each => LevelsOf(each, factor => factor == protocol.BlockFactor))
                .Select(block => block.ToArray())
                .ToArray(),
        ];
        var random = SeededRandom.For(protocol.Seed, body: 0, RandomPurpose.Plans);
        _blockOrders = WilliamsSquare.Of(_groups[0].Length, ref random);
        _trialOrders = WilliamsSquare.Of(_groups[0][0].Length, ref random);

        string LevelsOf(ProtocolCondition condition, Func<ProtocolFactor, bool> counts) =>
            string.Join('\n', condition.Levels.Where((_, index) => counts(protocol.Factors[index])));
    }

    /// <summary>The design is balanced for any multiple of so many participants.</summary>
    public int Cycle => _groups.Length * _blockOrders.Length * _trialOrders.Length;

    /// <summary>Why so many participants do not balance the design; null if they do.</summary>
    public string? ImbalanceOf(int participants)
    {
        var fewer = participants - participants % Cycle;
        return fewer == participants
            ? null
            : $"{participants} {(participants == 1 ? "participant" : "participants")} cannot balance this design, which needs a multiple of {Cycle}. Take {(fewer > 0 ? $"{fewer} or " : "")}{fewer + Cycle}.";
    }

    /// <summary>Whether each group has each order equally often among them.</summary>
    public bool IsBalancedBy(IEnumerable<Participant> participants) =>
        participants.CountBy(who => (GroupOf(who), (who.Number - 1) / _groups.Length % (Cycle / _groups.Length))).ToList()
            is var counts
        && counts.Count == Cycle
        && counts.TrueForAll(count => count.Value == counts[0].Value);

    public ImmutableArray<Step> StepsOf(Participant participant)
    {
        var trials = TrialsOf(participant);
        List<Step> steps = [.. QuestionnairesAt(QuestionnaireTime.BeforeStudy, 0)];
        foreach (var trial in trials)
        {
            steps.Add(trial);
            if (trial.IsPractice)
                continue;

            var isLast = trial.Number == trials.Length;
            var endsBlock = isLast || trials[trial.Number].Block != trial.Block;
            steps.AddRange(QuestionnairesAt(QuestionnaireTime.AfterTrial, trial.Number, trial));
            steps.AddRange(
                endsBlock
                    ? QuestionnairesAt(
                        QuestionnaireTime.AfterBlock,
                        trial.Number,
                        trials.Where(each => each.Block == trial.Block)
                    )
                    : []
            );
            if (
                !isLast
                && _protocol.Breaks is var (seconds, every)
                && (every is null ? endsBlock : (trial.Number - _protocol.Practice.Length) % every == 0)
            )
            {
                steps.Add(new BreakStep(seconds, trial.Number));
            }
        }

        return [.. steps, .. QuestionnairesAt(QuestionnaireTime.AfterStudy, trials.Length)];
    }

    public ImmutableArray<TrialStep> TrialsOf(Participant participant)
    {
        var round = (participant.Number - 1) / _groups.Length;
        var blocks = GroupOf(participant);
        var levels = _protocol.BlockFactor is null ? new int[_protocol.Blocks] : _blockOrders[round % _blockOrders.Length];
        List<TrialStep> trials =
        [
            .. _protocol.Practice.Select(
                (each, index) => new TrialStep(index + 1, each, 0, 0, _protocol.Seed + PracticeSeeds + index)
            ),
        ];
        foreach (var (block, level) in levels.Index())
        {
            for (var repeat = 0; repeat < _protocol.Repeats; repeat++)
            {
                var pass = block * _protocol.Repeats + repeat;
                var seed = _protocol.Seed + (_protocol.BlockFactor is null ? pass : repeat);
                foreach (var condition in _trialOrders[(round / _blockOrders.Length + pass) % _trialOrders.Length])
                    trials.Add(new TrialStep(trials.Count + 1, blocks[level][condition], block + 1, repeat + 1, seed));
            }
        }

        return [.. trials];
    }

    public Table ToTable(int participants) =>
        Columns("plan", Participant.First(participants).SelectMany(who => TrialsOf(who), (who, trial) => (who, trial)), row =>
                row
            )
            .Build();

    /// <summary>Begins a table with the columns that say whose trial a row is, and which.</summary>
    /// <param name="taken">Later columns. A factor with such a name gets "label." before it.</param>
    public TableBuilder<TRow> Columns<TRow>(
        string name,
        IEnumerable<TRow> rows,
        Func<TRow, (Participant Who, TrialStep Trial)> of,
        params IEnumerable<string> taken
    )
    {
        var table = new TableBuilder<TRow>(name, rows)
            .Text("participant", "The participant's id", row => of(row).Who.Id)
            .Whole("trial", "Its place in the participant's plan, from 1", row => of(row).Trial.Number)
            .Text("condition", "Its condition", row => of(row).Trial.Condition.Name, ColumnType.Label);
        foreach (var (index, factor) in _protocol.NamedFactors)
        {
            table.Text(
                taken.Contains(factor.Name, StringComparer.OrdinalIgnoreCase) ? $"label.{factor.Name}" : factor.Name,
                "A factor's level",
                row => of(row).Trial.Condition.Levels.ElementAtOrDefault(index),
                ColumnType.Label
            );
        }

        return table
            .Whole("block", "From 1; 0 for practice", row => of(row).Trial.Block)
            .Whole("repeat", "Within its block, from 1; 0 for practice", row => of(row).Trial.Repeat)
            .Flag("practice", "1 if it does not count", row => of(row).Trial.IsPractice)
            .Text("scenario", "As the protocol names it", row => of(row).Trial.Condition.Choice.Scenario)
            .Whole("seed", "The same for every participant", row => of(row).Trial.Seed);
    }

    // Each round of as many participants as there are groups fills all groups, in an order of its own.
    private ProtocolCondition[][] GroupOf(Participant participant)
    {
        var (round, place) = Math.DivRem(participant.Number - 1, _groups.Length);
        var random = SeededRandom.For(_protocol.Seed, body: 1 + round, RandomPurpose.Plans);
        return WilliamsSquare.Shuffled(_groups, ref random)[place];
    }

    private IEnumerable<Step> QuestionnairesAt(QuestionnaireTime time, int afterTrial, params IEnumerable<TrialStep> rides) =>
        _protocol
            .Questionnaires.Where(each => each.Time == time)
            .Select(each => new QuestionnaireStep(each, afterTrial) { Rides = [.. rides.Select(ride => ride.Number)] });
}
