using System.Diagnostics;
using Akka.Actor;

namespace SwarmActors.Benchmarks;

/// <summary>The least that a tick can cost with an actor for each car: one message to each and one back, and no work.</summary>
internal static class MessagingFloor
{
    public static async Task<double> StepsPerSecondAsync(ActorSystem system, int actors, int ticks)
    {
        var driver = system.ActorOf(Props.Create<TickDriver>(actors, ticks));
        var elapsed = await driver.Ask<TimeSpan>(new Ping());
        await driver.GracefulStop(TimeSpan.FromMinutes(1));
        return (double)actors * ticks / elapsed.TotalSeconds;
    }

    private sealed record Ping;

    private sealed record Pong;

    private sealed class Echo : UntypedActor
    {
        private static readonly Pong Reply = new();

        protected override void OnReceive(object message) => Sender.Tell(Reply);
    }

    private sealed class TickDriver(int actors, int ticks) : UntypedActor
    {
        private static readonly Ping Request = new();

        private readonly IActorRef[] _echoes = [.. Enumerable.Range(0, actors).Select(_ => Context.ActorOf<Echo>())];
        private IActorRef _replyTo = ActorRefs.Nobody;
        private long _start;
        private int _tick;
        private int _awaited;

        protected override void OnReceive(object message)
        {
            if (message is Ping)
                _replyTo = Sender;
            else if (--_awaited > 0)
                return;

            // The first round waits for the actors to start, and is not timed.
            if (_tick == 1)
                _start = Stopwatch.GetTimestamp();
            if (_tick++ > ticks)
            {
                _replyTo.Tell(Stopwatch.GetElapsedTime(_start));
                return;
            }

            _awaited = _echoes.Length;
            var self = Self;
            foreach (var echo in _echoes)
                echo.Tell(Request, self);
        }
    }
}
