using SwarmActors.Core.Labs;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Tests.Labs;

namespace SwarmActors.Tests.Ros;

/// <summary>Ways in which ROS could lose a stop or hide a robot, in virtual time. Each trial begins at 1 s.</summary>
public sealed class RosStopTests
{
    [Fact]
    public async Task A_second_publisher_that_rosbridge_cannot_hear_stops_the_cars_until_it_has_gone_and_someone_arms()
    {
        var bench = RosLabs.Of(RosLabs.Mixed);
        var ros = bench.Room.Ros!;
        bench.At(2.001, () =>
        {
            ros.StopPublishers.Add(("/pendant", IsLatched: false));
            ros.SetStop(true, publisher: 1);
        });
        bench.At(3, bench.Arm);
        bench.At(3.5, () => ros.StopPublishers.RemoveAt(1));
        bench.At(5, bench.Arm);

        var run = await bench.RunAsync();

        Assert.All([0, 1, 2], car => Assert.True(bench.BrakesAfter(2.001, car) <= 0.28 && bench.StandsBetween(2.29, 5, car)));
        Assert.Contains("has 2 publishers (/pendant, /stop_button)", run.At(2).Notes.Outages.Single());
        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
    }

    [Fact]
    public async Task An_ordinary_publisher_that_replaces_a_latched_one_is_heard()
    {
        var bench = RosLabs.Of(RosLabs.Mixed, 2, "duration=5");
        var ros = bench.Room.Ros!;
        bench.At(1.5, () => ros.StopPublishers[0] = ("/pendant", IsLatched: false));
        bench.At(2.5, () => ros.SetStop(false));
        bench.At(3, bench.Arm);
        bench.At(4, () => ros.SetStop(true));

        await bench.RunAsync();

        Assert.All([0, 1, 2], car => Assert.True(bench.StandsBetween(1.8, 3, car) && bench.BrakesAfter(4, car) <= 0.03));
    }

    [Fact]
    public async Task While_its_publishers_are_not_known_the_cars_stand()
    {
        var bench = RosLabs.Of(RosLabs.Mixed, 2, "duration=5");
        bench.At(1.6, () => bench.IsRosapiDown = true);

        var run = await bench.RunAsync();

        Assert.All([0, 1, 2], car => Assert.True(bench.BrakesAfter(3.5, car) <= 0.05 && bench.StandsBetween(3.55, 6, car)));
        Assert.Contains("rosapi has not said who publishes /estop", run.Summary.Reason);
    }

    [Fact]
    public async Task Under_ROS_1_every_publisher_is_heard_so_there_may_be_several()
    {
        var bench = RosLabs.Of(RosLabs.Mixed, 1, "duration=2");
        bench.Room.Ros!.StopPublishers.Add(("/pendant", IsLatched: false));
        bench.At(2, () => bench.Room.Ros!.SetStop(true, publisher: 1));

        await bench.RunAsync();

        Expect.AtMost(0.03, bench.BrakesAfter(2, car: 0));
    }

    [Fact]
    public async Task A_stamped_command_runs_out_on_time_in_a_robot_whose_clock_is_behind()
    {
        var bench = RosLabs.Of(RosLabs.AllRos, 2, "duration=2");
        bench.At(2, () => bench.IsRosStalled = true);

        await bench.RunAsync();

        Expect.AtMost(0.25, bench.BrakesAfter(2, car: 1));
        Assert.Equal("""{"sec":0,"nanosec":0}""", bench.Published("/green/cmd_vel")[0].Msg["header"]!["stamp"]!.ToJsonString());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_spare_robot_is_a_fault_only_if_it_is_on_the_floor(bool isOnTheFloor)
    {
        var lab = VirtualTimeLab.Open(RosLabs.AllRos).Lab;
        var bench = new VirtualTimeLab(
            TestEngine.Load("cars: [{name: red, start: [-2, 0]}, {name: green, start: [2, 0]}]"),
            lab,
            actual: run => isOnTheFloor ? LabRun.Of(TestEngine.Load("head-on"), lab) : run
        );

        bench.Advance(1);

        Assert.Empty(bench.Faults());
        Assert.Equal(
            isOnTheFloor ? ["blue is on the floor"] : [],
            FloorCheck
                .Faults(bench.Run, bench.TrackerSampler.At(bench.HardwareInterface.Now), room: 0)
                .Select(fault => fault.Text.Split(',')[0])
        );
    }
}
