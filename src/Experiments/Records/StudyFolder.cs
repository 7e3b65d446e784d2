using SwarmActors.Experiments.Planning;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Protocols;
using SwarmActors.Trials.Files;

namespace SwarmActors.Experiments.Records;

/// <summary>A study's folder: each version of its protocol, and a folder for each participant with a log and the runs.</summary>
internal sealed class StudyFolder(string path)
{
    private static readonly TimeSpan LockRetry = TimeSpan.FromMilliseconds(50);

    public string Path => path;

    private string LogPath => System.IO.Path.Combine(path, "study.jsonl");

    public List<ProtocolAdopted> ReadVersions() => [.. StudyLog.Read(LogPath).OfType<ProtocolAdopted>()];

    /// <summary>The newest version.</summary>
    /// <exception cref="BadInputException">This is no study's folder.</exception>
    public ProtocolFile ReadProtocol()
    {
        if (ReadVersions() is not [.., var newest])
            throw new BadInputException(path, "this is not a study's folder. Give what `swarm study run` had as --out.");

        var file = ProtocolFile.Open(System.IO.Path.Combine(path, newest.File));
        return newest.Digests.ContainsValue(file.Digest)
            ? file
            : throw new BadInputException(
                file.Path,
                "this copy was changed after the study had adopted it. Restore it. To change the protocol, give `swarm study run` another with --amend."
            );
    }

    /// <summary>Those who have begun, in the order of their numbers.</summary>
    public List<Participant> ReadParticipants() =>
        [
            .. from folder in Directory.Exists(path) ? Directory.GetDirectories(path) : []
            let who = Participant.Find(System.IO.Path.GetFileName(folder))
            where who is not null && new FileInfo(LogOf(who)) is { Exists: true, Length: > 0 }
            orderby who.Number
            select who,
        ];

    public ParticipantRecord ReadRecord(Participant who) => ParticipantRecord.Of(StudyLog.Read(LogOf(who)));

    public string FileOf(Participant who, string name) => System.IO.Path.Combine(path, who.Id, name);

    /// <exception cref="BadInputException">Another id has the same number, or another process has this participant.</exception>
    public StudyLog OpenLog(Participant who) =>
        ReadParticipants().Find(other => other.Number == who.Number && other != who) is { } twin
            ? throw new BadInputException(
                $"--participant {who.Id}",
                $"{twin.Id} has the same number, and so the same place in the plan. Write {twin.Id} to resume, or choose another number."
            )
            : StudyLog.TryOpen(LogOf(who))
                ?? throw new BadInputException(
                    LogOf(who),
                    $"another `swarm study run` has {who.Id} open. Use its page, or end it first."
                );

    /// <summary>Makes this the study's protocol, if it is new or amended. Returns its version, from 1.</summary>
    /// <param name="amendment">The reason for a change; null to allow none.</param>
    /// <exception cref="BadInputException">The folder holds another study, or the protocol has changed.</exception>
    public async Task<int> AdoptAsync(
        ProtocolFile file,
        ImmutableSortedDictionary<string, string> digests,
        bool isInLab,
        string? amendment,
        CancellationToken stop
    )
    {
        OutputFile.CheckFolder(path);
        using var log = await OpenOwnLogAsync(stop);
        var versions = ReadVersions();
        if (versions is [.., var newest])
        {
            if (newest.IsInLab != isInLab)
            {
                throw new BadInputException(
                    path,
                    isInLab
                        ? "this folder holds a simulated pilot. Give the real study another --out."
                        : "this folder holds a study in a lab. Add --lab, or give a pilot another --out."
                );
            }

            if (digests.Except(newest.Digests).Select(part => part.Key).ToList() is not [_, ..] changed)
                return versions.Count;
            if (amendment is null)
            {
                throw new BadInputException(
                    file.Path,
                    $"{string.Join(" and ", changed)} changed after {newest.At.ToLocalTime():yyyy-MM-dd HH:mm}, when {path} adopted {newest.File}. Undo that, choose another --out, or add --amend with the reason."
                );
            }

            CheckTrialsKeepTheirPlaces(file);
        }

        var copy = OutputFile.FreeAfter(System.IO.Path.Combine(path, $"protocol-{versions.Count + 1}.yaml"));
        OutputFile.Write(copy, replace: false, file.Text);
        log.Append(
            new ProtocolAdopted(System.IO.Path.GetFileName(copy), digests, isInLab, versions is [] ? null : amendment)
            {
                At = TimeProvider.System.GetUtcNow(),
            }
        );
        return versions.Count + 1;
    }

    // Another process holds it only for a moment.
    private async Task<StudyLog> OpenOwnLogAsync(CancellationToken stop)
    {
        for (var tries = 0; tries < 100; tries++)
        {
            if (StudyLog.TryOpen(LogPath) is { } log)
                return log;
            await Task.Delay(LockRetry, stop);
        }

        throw new BadInputException(LogPath, "another program keeps this file locked. Close it.");
    }

    private void CheckTrialsKeepTheirPlaces(ProtocolFile file)
    {
        var before = ReadProtocol().Protocol;
        var (oldPlan, newPlan) = (new StudyPlan(before), new StudyPlan(file.Protocol));
        var fault =
            from who in ReadParticipants()
            let record = ReadRecord(who)
            from number in record.Attempts.Select(attempt => attempt.Begin.Trial).Concat(record.Skips.Keys)
            where PlaceOf(oldPlan, who, number) != PlaceOf(newPlan, who, number)
            select $"trial {number} of {who.Id} would no longer be {PlaceOf(oldPlan, who, number)?.Condition}";
        var lost =
            from who in ReadParticipants()
            from answer in ReadRecord(who).Answers.Keys
            where ScaleOf(oldPlan, who, answer.Form, answer.Question) != ScaleOf(newPlan, who, answer.Form, answer.Question)
            select $"{who.Id} has answered {answer.Form.Questionnaire}.{answer.Question}, which would be dropped, moved or given another scale";
        if (fault.Concat(lost).FirstOrDefault() is { } why)
        {
            throw new BadInputException(
                file.Path,
                $"this amendment does not fit what has been run: {why}. Begin a new study with another --out."
            );
        }

        static string? ScaleOf(StudyPlan plan, Participant who, Form form, string name) =>
            (
                from step in plan.StepsOf(who).OfType<QuestionnaireStep>()
                where (step.Questionnaire.Name, step.AfterTrial) == (form.Questionnaire, form.AfterTrial)
                from question in step.Questionnaire.Questions
                where question.Name == name
                select $"{step.Questionnaire.Time} {question.Type} {question.Min} {question.Max} {question.Step}"
            ).FirstOrDefault();

        static (string Condition, int Block)? PlaceOf(StudyPlan plan, Participant who, int number) =>
            plan.TrialsOf(who).ElementAtOrDefault(number - 1) is { } trial ? (trial.Condition.Name, trial.Block) : null;
    }

    private string LogOf(Participant who) => FileOf(who, "log.jsonl");
}
