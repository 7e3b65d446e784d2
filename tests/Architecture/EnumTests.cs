using System.Collections.Concurrent;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Tracking;

namespace SwarmActors.Tests.Architecture;

/// <summary>A member that is added to an enum must not join a group by its number, or by being the last case.</summary>
public sealed class EnumTests
{
    [Fact]
    public void A_kind_that_is_not_listed_belongs_to_no_group()
    {
        Assert.False(new Trouble(0, (TroubleKind)(-1)).IsUnseen);
        Assert.False(((FaultKind)(-1)).IsOfPoses());
        Assert.Equal(
            [
                TroubleKind.Lurching,
                TroubleKind.Runaway,
                TroubleKind.Stuck,
                TroubleKind.Late,
                TroubleKind.WeakBrakes,
                TroubleKind.UnsafeBrakes,
                TroubleKind.UnknownHeading,
                TroubleKind.Unnamed,
                TroubleKind.TooManyUnnamed,
                TroubleKind.OutsideLimits,
            ],
            Enum.GetValues<TroubleKind>().Where(kind => !new Trouble(0, kind).IsUnseen)
        );
    }

    [Fact]
    public async Task A_tracker_protocol_without_a_decoder_is_named()
    {
        ConcurrentQueue<string> failures = [];
        var source = new TrackerSource((TrackerProtocol)99, "127.0.0.1", Ports.Free());
        using var feed = new TrackerFeed(source, rate: 100, TimeProvider.System, _ => { }, failures.Enqueue);

        await Wait.UntilAsync(() => !failures.IsEmpty);

        Assert.Equal("there is no decoder for the tracker protocol 99.", failures.First());
    }
}
