using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using SwarmActors.Core.Viewing;
using SwarmActors.Experiments.Planning;
using SwarmActors.Experiments.Records;

namespace SwarmActors.Experiments.Sessions;

/// <summary>
/// What the participant's server shows. It has no reference to the dashboard or the lab, so nothing that it is sent can move a car. It sends
/// no condition, scenario or file name.
/// </summary>
internal sealed class ParticipantPage(SessionProgress progress) : IStudio
{
    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        RespectNullableAnnotations = true,
    };

    public IViewer Admit() => new Viewer(progress);

    /// <param name="Form">As the status gave it.</param>
    /// <param name="Question">Null when the participant has finished.</param>
    private sealed record Request(string Do, string Form = "", string? Question = null, string Answer = "");

    private sealed class Viewer(SessionProgress progress) : IViewer
    {
        // The page treats a second of silence as a lost connection.
        private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(250);

        private readonly ConcurrentQueue<string> _notices = [];
        private ParticipantRecord? _sent;
        private long _sentAt;

        public void Hear(string message)
        {
            var refusal =
                Parse(message) is not { Do: "answer" or "finish" } request ? "That message was not understood."
                : progress.Next is not QuestionnaireStep step || request.Form != IdOf(step, progress.Record) ? null
                : request.Do == "finish" ? progress.Close(progress.Record.FormOf(step), skippedFor: null)
                : progress.Answer(progress.Record.FormOf(step), request.Question ?? "", request.Answer);
            if (refusal is not null && _notices.IsEmpty)
                _notices.Enqueue(refusal);
        }

        public IReadOnlyList<byte[]> Update()
        {
            var record = progress.Record;
            if (ReferenceEquals(record, _sent) && _notices.IsEmpty && TimeProvider.System.GetElapsedTime(_sentAt) < Heartbeat)
                return [];

            _sent = record;
            _sentAt = TimeProvider.System.GetTimestamp();
            var next = record.NextOf(progress.Steps);
            var more = new
            {
                Stage = next switch
                {
                    null => "done",
                    BreakStep => "break",
                    QuestionnaireStep => "questions",
                    _ => "ride",
                },
                Done = progress.Trials.Count(record.IsDone) - record.Skips.Count,
                Trials = progress.Trials.Length - record.Skips.Count,
                Form = next is QuestionnaireStep step ? FormOf(step, record) : null,
                Notice = _notices.TryDequeue(out var notice) ? notice : null,
            };
            return [JsonSerializer.SerializeToUtf8Bytes(new { Type = "status", More = more }, Format)];
        }

        public void Dispose() { }

        private static Request? Parse(string message)
        {
            try
            {
                return JsonSerializer.Deserialize<Request>(message, Format);
            }
            catch (JsonException)
            {
                return null;
            }
        }

        private object FormOf(QuestionnaireStep step, ParticipantRecord record) =>
            new
            {
                Id = IdOf(step, record),
                step.Questionnaire.Introduction,
                step.Questionnaire.Questions,
                Answers = step.Questionnaire.Questions.Select(question =>
                    record.Answers.GetValueOrDefault((record.FormOf(step), question.Name), "")
                ),
            };

        // It differs for each asking, so that a page which is behind cannot answer the wrong one.
        private string IdOf(QuestionnaireStep step, ParticipantRecord record) =>
            $"{progress.Who.Id}-{progress.Steps.IndexOf(step)}-{record.Attempts.FindIndex(attempt => attempt.Begin.File == record.FormOf(step).File)}";
    }
}
