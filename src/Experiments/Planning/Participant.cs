using System.Globalization;
using System.Text.RegularExpressions;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Experiments.Planning;

/// <param name="Id">It names a folder, and a BIDS subject.</param>
/// <param name="Number">From 1. It alone decides the participant's group and order.</param>
internal sealed partial record Participant(string Id, int Number)
{
    public const int MaxNumber = 9999;

    public static Participant Numbered(int number) => new($"P{number:00}", number);

    public static IEnumerable<Participant> First(int count) => Enumerable.Range(1, count).Select(Numbered);

    public static Participant? Find(string id) =>
        IdPattern().Match(id) is { Success: true } match
        && int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) is > 0 and var number
            ? new Participant(id, number)
            : null;

    /// <exception cref="BadInputException">It is no participant's id.</exception>
    public static Participant Named(string id) =>
        Find(id)
        ?? throw new BadInputException(
            $"--participant {id}",
            $"an id is letters and then a number from 1 to {MaxNumber}, which picks its order in the plan. Write, for example, P01"
        );

    [GeneratedRegex(@"^[A-Za-z]{0,20}([0-9]{1,4})\z")]
    private static partial Regex IdPattern();
}
