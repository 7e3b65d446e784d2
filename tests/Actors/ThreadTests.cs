using System.Collections.Concurrent;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Labs;
using SwarmActors.Tests.Labs;

namespace SwarmActors.Tests.Actors;

public sealed class ThreadTests
{
    // The two real cars drive on, and every simulated car hangs in tick 20. The clock beats when all who can have answered.
    [Fact]
    public async Task With_more_hung_cars_than_cores_the_others_keep_their_deadlines_and_the_stop_works()
    {
        var hung = Math.Min(Environment.ProcessorCount + 30, 120);
        using var clock = new ManualClock();
        using var release = new ManualResetEventSlim();
        var tick = 0;
        var stuck = 0;
        var usedThePool = new ConcurrentDictionary<string, bool>();
        var behaviours = Scripted.Catalogue(
            (_, honest) =>
            {
                NoteThread("a car");
                if (Volatile.Read(ref tick) < 20)
                    return honest;

                // The last to hang ends that tick, which would otherwise wait for them.
                if (Interlocked.Increment(ref stuck) == hung)
                    clock.Beat();
                release.Wait();
                return honest;
            }
        );
        var bench = new VirtualTimeLab(
            TestEngine.Load(
                $$"""
                duration: 2
                arena: {width: 40, height: 40}
                cars:
                  - {name: red, start: [-1, -2], goals: [-1, 2], behaviour: seek}
                  - {name: green, start: [1, -2], goals: [1, 2], behaviour: seek}
                {{string.Join(
                    '\n',
                    Enumerable.Range(0, hung).Select(n => $"  - {{start: [{5 + n % 12}, {5 + n / 12}], behaviour: scripted}}")
                )}}
                """,
                behaviours
            ),
            VirtualTimeLab.LabWith(rest: $"wheelchair: none\n{VirtualTimeLab.Cars}")
        );
        bench.At(2.5, bench.HardwareInterface.Disarm);
        var trial = bench.Prepare();
        var options = bench.Options(trial);
        options = options with
        {
            Clock = clock,
            Behaviours = behaviours,
            Hardware = new Observed(options.Hardware!, () => NoteThread("the gateway and its guard")),
            Watch = (frame, _) =>
            {
                NoteThread("the run");
                Volatile.Write(ref tick, frame.Tick + 1);
                if (frame.Tick != 20)
                    clock.Beat();
            },
        };

        var run = await TestEngine.RunAsync(trial, options);
        release.Set();

        Assert.Equal((hung, 200), (stuck, run.Tally.Ticks));
        Assert.DoesNotContain(run.Disruptions(DisruptionKind.Missed), miss => miss.Body < 2 && miss.Tick != 20);
        Assert.All([0, 1], car => Assert.True(bench.BrakesAfter(2.5, car) <= 0.03 && bench.StandsBetween(2.53, 3, car)));
        Assert.Equal(3, usedThePool.Count);
        Assert.DoesNotContain(usedThePool, used => used.Value);

        void NoteThread(string who) =>
            usedThePool[who] = usedThePool.GetValueOrDefault(who) || Thread.CurrentThread.IsThreadPoolThread;
    }

    private sealed class Observed(IHardware hardware, Action sending) : IHardware
    {
        public Readings Read(int tick) => hardware.Read(tick);

        public void Send(GuardedCommands commands, Poses poses, ImmutableArray<Strike> strikes)
        {
            sending();
            hardware.Send(commands, poses, strikes);
        }

        public void Release() => hardware.Release();
    }
}
