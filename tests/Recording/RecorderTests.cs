using Akka.Actor;
using Akka.TestKit.Xunit2;
using SwarmActors.Recording.Journal;

namespace SwarmActors.Tests.Recording;

public class RecorderTests : TestKit
{
    [Fact]
    public async Task The_start_is_stored_first_even_if_ticks_arrive_before_recovery_completes()
    {
        var start = new RunStarted(
            RunFormat.Version,
            "test",
            default,
            RealTime: false,
            TestEngine.Load("cars: [{start: [0, 0]}]"),
            ""
        );
        var recorder = ChildActorOf(Props.Create<RecorderActor>(start, "run", 0, default(JournalExtent)));
        recorder.Tell(new RecordTicks([new Frame(0, [default], [default], [default], TickNotes.None)], default, default));
        recorder.Tell(new RecordEnd(new RunSummary(Outcome.Duration, null, default, default)));

        await ExpectMsgAsync(new TicksCommitted(Frames: 0), TestEngine.Timeout);
        await ExpectMsgAsync(new TicksCommitted(Frames: 1), TestEngine.Timeout);
        await ExpectMsgAsync(new EndCommitted(), TestEngine.Timeout);
    }
}
