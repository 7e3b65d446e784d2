using SwarmActors.Experiments.Planning;
using SwarmActors.Scenarios.Protocols;
using SwarmActors.Trials;
using static SwarmActors.Studies.Reports.Plural;

namespace SwarmActors.Experiments.Results;

/// <summary>A paragraph for a paper's methods, from what the study's folder records.</summary>
internal static class MethodsText
{
    public static string Of(StudyResults study) =>
        string.Join(" ", Design(study).Concat(Analysis(study)).Concat(Versions(study)).OfType<string>());

    private static IEnumerable<string?> Design(StudyResults study)
    {
        var protocol = study.Protocol;
        var runs = study.Included.Select(trial => trial.Run!).ToList();
        var factors = protocol.Factors.Select(factor =>
            $"{factor.Name} ({string.Join(", ", factor.Levels.Select(level => level.Name))}; {(factor.IsBetween ? "between" : "within")} participants)"
        );
        var trials = new StudyPlan(protocol).TrialsOf(Participant.Numbered(1));
        var cars = runs.Max(run => run.Row["real_cars"]) ?? 0;
        yield return $"The analysis has {Count(study.Included.DistinctBy(trial => trial.Who).Count(), "participant")}.";
        yield return !study.Versions[0].IsInLab
            ? "They were simulated riders, among simulated cars."
            : $"The trials ran in a lab, with {(runs.TrueForAll(run => run.HasRealChair) ? "a tracked" : "no tracked")} wheelchair and up to {Count((int)cars, "tracked car")}.";
        yield return $"The design had the {(protocol.Factors is [_] ? "factor" : "factors")} {string.Join(" and ", factors)}.";
        yield return $"Each participant's plan had {Count(trials.Length - protocol.Practice.Length, "trial")} in {Count(trials[^1].Block, "block")}"
            + (protocol.BlockFactor is { } blocked ? $", one for each level of {blocked.Name}" : "")
            + (protocol.Practice.IsEmpty ? "." : $", after {Count(protocol.Practice.Length, "practice trial")}.");
        yield return $"Orders followed Williams squares drawn with the seed {protocol.Seed}, and a trial's seed was the same for everyone.";
        yield return protocol.Questionnaires.FirstOrDefault(form => form.Questions == Questionnaire.NasaTlx) is { } tlx
        && study.Included.Any(trial => trial.Answers.ContainsKey($"{tlx.Name}.{Questionnaire.Score}"))
            ? "Workload was the unweighted mean of the six scales of the NASA Task Load Index (Hart and Staveland, 1988)."
            : null;
    }

    private static IEnumerable<string?> Analysis(StudyResults study)
    {
        var attempts = study.Trials.Where(trial => trial.Attempt is not null && !trial.Trial.IsPractice).ToList();
        var skipped = study.Trials.Count(trial =>
            trial is { Attempt: null, Trial.IsPractice: false, Exclusion: not StudyResults.NotRun }
        );
        yield return $"Of {Count(attempts.Count, "run")}, we excluded {attempts.Count(trial => trial.Exclusion is not null)}, and kept {study.Included.Count(trial => !trial.Doubts.IsEmpty)} "
            + $"that a check of validity had flagged{(skipped == 0 ? "" : $"; {Count(skipped, "trial")} had been skipped")}.";
        yield return study.Included.Count(trial => trial.Run?.Row["reached"] == 0) is > 0 and var unfinished
            ? $"Time and path length leave out {Count(unfinished, "ride")} that did not reach the goal."
            : null;
        yield return "A participant's trials were averaged within each condition.";
        yield return "Effects were tested by analysis of variance (type III, with the Greenhouse–Geisser correction), and pairs by paired t tests, or Welch's between groups. "
            + "Each main effect and pair was also tested on ranks (Wilcoxon, Friedman, Mann–Whitney or Kruskal–Wallis).";
        yield return "Holm's correction was applied over the effects of all measures, and over the pairs of each measure. Intervals are 95%, and those of effect sizes come from the noncentral t and F distributions.";
    }

    private static IEnumerable<string?> Versions(StudyResults study)
    {
        var tools = study.Included.Select(trial => trial.Run!.ToolVersion).Distinct();
        yield return $"Trials were run with SwarmActors {string.Join(" and ", tools)}, and analysed with {ToolVersion.Text}.";
        yield return $"The digests were {string.Join(", ", study.Versions[^1].Digests.Select(part => $"{part.Value} for {part.Key}"))}.";
        foreach (var (index, amendment) in study.Versions.Index().Skip(1))
        {
            var earlier = study.Included.Count(trial => trial.Attempt!.Begin.Version <= index);
            yield return $"The protocol was amended on {amendment.At:yyyy-MM-dd}, after {Count(earlier, "included trial")}: {amendment.Reason?.TrimEnd('.')}.";
        }
    }
}
