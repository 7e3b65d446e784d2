using System.Runtime.Serialization;
using System.Text.Json;
using Akka.Actor;
using MessagePack;
using SwarmActors.Clustering.Gateway;
using SwarmActors.Clustering.Jobs;
using SwarmActors.Clustering.Leases;
using SwarmActors.Clustering.Transport;
using SwarmActors.Clustering.Wire;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Cars;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Tests.Clusters;

public class WireTests
{
    private static readonly BuildInfo Build = new(
        1,
        "1.2.3",
        new Dictionary<string, Guid> { ["orbit"] = new(4, 5, 6, new byte[8]) }
    );
    private static readonly CarProgress Progress = new(
        new Vec2(1, 2),
        3,
        4,
        Arrived: true,
        new(5),
        new([new(6, 7)], 8),
        new(9, new(1, 2), new(3, 4))
    );
    private static readonly Frame Frame = new(
        7,
        [new(new(1, 2), 3, new(4, 5))],
        [new(6, 7)],
        [new(8, 9)],
        new(new(Stop: true, [new(1, DisruptionKind.Moved, "node2")]), [new(1, Progress)], [new(0, 2, true)], [3])
    );
    private static readonly NodeSpec Worker = new("node2", new("127.0.0.1", 2), NodeRoles.Agents);
    private static readonly ClusterSpec Cluster = new(
        "cluster.yaml",
        [new("node1", new("127.0.0.1", 1), NodeRoles.Gateway), Worker],
        Certificates: null,
        TimeSpan.Zero
    );
    private static readonly JoinRequest JoinRequest = new(
        "node2",
        Build,
        NodeRoles.Agents,
        Uid: 1,
        Losses: 0,
        Sent: 0,
        IsLeaving: false
    );

    private static readonly IWireMessage[] Samples =
    [
        JoinRequest with
        {
            Losses = 2,
            Sent = 3,
            IsLeaving = true,
        },
        new JoinRefused("reason"),
        new JoinAccepted(1, 2, "trial", true),
        new MembershipEnded(),
        new MessageChunk(1, "brief", true, new byte[] { 2, 3 }),
        new StatusRequest(),
        new NodeStatus("node2", Build, "waiting", 3, NodeRoles.Agents),
        new OfferLease(1, TestEngine.Load("head-on"), ["seek"]),
        new LeaseAccepted(1),
        new LeaseDeclined(1, "cause"),
        new EndLease(1),
        new RequestBatch(
            1,
            2,
            new([new(BodyKind.Arm, 3, new(4, 5), new(6, 7), 8, Shape.Box(new(1, 2), 3))], [0]),
            [4],
            [new(5, 6, Frame.States[0], [7], Progress, [new(8, 9)], new(1, 2))],
            [3],
            [4]
        ),
        new ReplyBatch(1, [new(2, 3, new(4, 5), new(6, 7), 8, new(9, 1), Progress)], [new(2, 3)], [new(4, "cause")]),
        new OfferJob(1, "kind", [2, 3]),
        new JobFinished(1, [2], "failure", 3),
        new JournalRowsRequest("trial", 1),
        new JournalRowsReply("trial", [new(1, 2, "run-ended", [3], "writer")]),
        new PageMessage(1, "text"),
        new PageClosed(1),
        new PageUpdateRequest(1),
        new PageUpdate(
            1,
            [
                [2, 3],
            ]
        ),
    ];

    [Fact]
    public void Every_wire_message_survives_a_round_trip_as_MessagePack()
    {
        var types = typeof(IWireMessage)
            .Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IWireMessage)));

        Assert.Equal(types.Select(type => type.Name).Order(), Samples.Select(sample => sample.GetType().Name).Order());
        Assert.All(Samples, sample =>
        {
            var bytes = WireFormat.Encode(sample);
            Assert.Equal(MessagePackType.Array, new MessagePackReader(bytes).NextMessagePackType);
            Assert.Equal(ToJson(sample), ToJson(WireFormat.Decode(bytes, WireFormat.ManifestOf(sample))));
        });

        static string ToJson(object message) => JsonSerializer.Serialize(message, message.GetType());
    }

    [Fact]
    public void A_join_request_is_laid_out_as_every_version_expects() =>
        Assert.Equal(
            """["node2",[1,"1.2.3",{"orbit":"00000004-0005-0006-0000-000000000000"}],2,1,0,0,false]""",
            MessagePackSerializer.ConvertToJson(WireFormat.Encode(JoinRequest))
        );

    [Fact]
    public async Task No_other_type_can_be_sent_or_received()
    {
        await using var network = new RemoteActorSystem(
            new NodeIdentity(Cluster, Credentials: null, Build, _ => { }),
            node: null
        );
        var serialization = network.Actors.Serialization;
        var json = """{"$type":"System.Version"}"""u8.ToArray();

        Assert.IsType<WireSerializer>(serialization.FindSerializerFor(JoinRequest));
        Assert.Throws<SerializationException>(() => serialization.Serialize(new Version()));
        Assert.Throws<SerializationException>(() => serialization.Deserialize([0x90], 7002, typeof(Version).FullName));

        // JSON, any protobuf type, and remote deployment.
        Assert.All([1, 2, 3], id =>
            Assert.Contains(
                "Cannot find serializer",
                Assert.Throws<SerializationException>(() => serialization.Deserialize(json, id, "")).Message
            )
        );
        Assert.True(
            ((Akka.Remote.RemoteActorRefProvider)((ExtendedActorSystem)network.Actors).Provider).RemoteSettings.UntrustedMode
        );
    }

    [Fact]
    public void A_large_message_is_cut_to_fit_the_frame_and_joined_again()
    {
        var from = new MessageChunker();
        var to = new MessageChunker();
        var message = new JoinRefused(new string('x', 2 * MessageChunker.MaxChunkBytes));

        var chunks = from.Pack(message);

        Assert.Equal([null, null, message], chunks.Select(to.Unpack));
        Assert.All(chunks, chunk => Expect.AtMost(127_000, WireFormat.Encode(chunk).Length));
        Assert.Equal(0, to.Losses);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_lost_chunk_drops_only_its_message_and_is_counted(int lost)
    {
        var from = new MessageChunker();
        var to = new MessageChunker();
        var chunks = from.Pack(new JoinRefused(new string('x', 2 * MessageChunker.MaxChunkBytes)))
            .Concat(from.Pack(new EndLease(5)));

        Assert.Equal([new EndLease(5)], chunks.Where((_, index) => index != lost).Select(to.Unpack).OfType<IWireMessage>());
        Assert.Equal(1, to.Losses);
    }

    [Fact]
    public void A_damaged_message_counts_as_lost()
    {
        var messageChunker = new MessageChunker();

        Assert.Equal(
            (null, 1),
            (
                messageChunker.Unpack(new MessageChunk(0, "answers", IsLast: true, new byte[] { 0xDD, 0x7F, 0xFF })),
                messageChunker.Losses
            )
        );
    }

    [Fact]
    public void A_workers_term_ends_whenever_a_message_may_have_been_lost()
    {
        var workerRegistry = new WorkerRegistry(Cluster, Build);
        (JoinRequest Request, bool IsReachable)[] steps =
        [
            (JoinRequest, true),
            (JoinRequest with { IsLeaving = true }, true),
            (JoinRequest with { Losses = 1 }, true),
            (JoinRequest with { Losses = 1, Sent = 1 }, true),
            (JoinRequest with { Losses = 1, Sent = 1 }, false),
            (JoinRequest with { Losses = 1, Sent = 1 }, true),
            (JoinRequest with { Uid = 2 }, true),
        ];

        var terms = steps
            .Select(step =>
                workerRegistry.Admit(step.Request) is var _ && workerRegistry.Refresh(_ => step.IsReachable) is [var worker]
                    ? worker.Term
                    : 0
            )
            .ToList();

        Assert.Equal([0, 0, 2, 3, 4, 5, 6], terms.Select(term => terms.IndexOf(term)));
        Assert.Equal(0, terms[4]);
    }

    [Fact]
    public void A_node_is_refused_unless_its_build_matches_the_gateway_and_it_matches_the_cluster_file()
    {
        string? RefusalOf(JoinRequest joinRequest, int port = 2) =>
            new WorkerRegistry(Cluster, Build).RefusalReason(joinRequest, new("127.0.0.1", port));

        Assert.Null(RefusalOf(JoinRequest));
        Assert.Contains(
            "swarm 1.2.4 (protocol 1), not 1.2.3",
            RefusalOf(JoinRequest with { Build = Build with { Version = "1.2.4" } })
        );
        Assert.Contains("(protocol 2)", RefusalOf(JoinRequest with { Build = Build with { Protocol = 2 } }));
        Assert.Contains(
            "no behaviour orbit. Start it with --plugin",
            RefusalOf(JoinRequest with { Build = BuildInfo.Of("1.2.3", BehaviourCatalogue.BuiltIn) })
        );
        Assert.Contains(
            "another build of the behaviour orbit",
            RefusalOf(
                JoinRequest with
                {
                    Build = Build with { Plugins = new Dictionary<string, Guid> { ["orbit"] = Guid.NewGuid() } },
                }
            )
        );
        Assert.All(
            [
                RefusalOf(JoinRequest, port: 3),
                RefusalOf(JoinRequest with { Name = "node1" }, port: 1),
                RefusalOf(JoinRequest with { Roles = NodeRoles.Recorder }),
            ],
            refusal => Assert.Contains("Copy one file to every PC", refusal)
        );
    }
}
