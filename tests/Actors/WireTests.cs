using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Hosting;
using MessagePack;
using SwarmActors.Agents;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways;
using SwarmActors.Recording.Journal;
using SwarmActors.Supervisors.Hosting;

namespace SwarmActors.Tests.Actors;

public class WireTests
{
    private static readonly Circumstances Circumstances = new(Stop: true, [new(1, DisruptionKind.Restarted, "cause")]);
    private static readonly ImmutableArray<Strike> Strikes = [new(FaultKind.RadioDelay, 1, 0.5)];
    private static readonly ProgressChange Change = new(
        1,
        new CarProgress(new Vec2(1, 2), 3, 4, Arrived: true, new(5), new([new(6, 7)], 8), new(9, new(1, 2), new(3, 4)))
    );
    private static readonly Frame Frame = new(
        7,
        [new(new(1, 2), 3, new(4, 5))],
        [new(6, 7)],
        [new(8, 9)],
        new(Circumstances, [Change], [new(0, 2, true)], [3])
    );
    private static readonly Tally Tally = new(1, 2, 3, 4, 0.5, 0.6, 7, 8, ulong.MaxValue, 9, 10);
    private static readonly Timing Timing = new(1.5, 2, new(3), new(4), new(5));

    private static readonly IWireMessage[] Samples =
    [
        new BeginTick(7, Circumstances, Strikes),
        new TickFinished(Frame, 2, new TimeSpan(3)),
        new OpenRound(
            7,
            new Poses(Frame.States, [1]) { Doubts = [new(1, 2, 3, 4, 5)], Troubles = [new(1, TroubleKind.Swapped, 2)] },
            Circumstances.Disruptions,
            Strikes
        ),
        new CloseRound(7),
        new RoundClosed(7, Frame.Wanted, [0.1], [Change], Circumstances.Disruptions),
        new RecordTicks([Frame], Tally, Timing),
        new RecordEnd(new RunSummary(Outcome.Failed, "reason", Tally, Timing)),
        new Committed(7),
        new EndCommitted(),
        new JournalFailed("reason"),
    ];

    [Fact]
    public async Task Every_wire_message_survives_a_round_trip_as_MessagePack()
    {
        var assemblies = Samples.Select(sample => sample.GetType().Assembly).Append(typeof(Engine).Assembly).Distinct();
        var types = assemblies
            .SelectMany(assembly => assembly.GetTypes())
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IWireMessage)));
        Assert.Equal(types.Select(type => type.Name).Order(), Samples.Select(sample => sample.GetType().Name).Order());

        var serialization = (await Lab.Engine).System.Serialization;
        Assert.All(Samples, sample =>
        {
            var serializer = Assert.IsType<WireSerializer>(serialization.FindSerializerFor(sample));
            var bytes = serializer.ToBinary(sample);
            Assert.Equal(MessagePackType.Array, new MessagePackReader(bytes).NextMessagePackType);
            Assert.Equal(Spelt(sample), Spelt(serializer.FromBinary(bytes, serializer.Manifest(sample))));
        });

        static string Spelt(object message) => System.Text.Json.JsonSerializer.Serialize(message, message.GetType());
    }

    [Fact]
    public async Task There_is_no_fallback_for_other_types()
    {
        var system = (await Lab.Engine).System;
        Assert.Throws<SerializationException>(() => system.Serialization.FindSerializerFor(new Version()));
        Assert.Throws<SerializationException>(() =>
            new WireSerializer((ExtendedActorSystem)system).FromBinary([0x90], typeof(Version).FullName!)
        );
    }

    [Fact]
    public async Task A_run_in_which_every_wire_message_is_serialised_has_the_same_digest()
    {
        await using var engine = await Engine.StartAsync(akka =>
            akka.AddHocon("akka.actor.serialize-messages = on", HoconAddMode.Prepend)
        );
        var scenario = Lab.Load("head-on");
        Assert.Equal(await Lab.TallyAsync(scenario), (await Lab.RunAsync(scenario, engine: engine)).Tally);
    }
}
