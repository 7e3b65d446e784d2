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
        var lab = RosLabs.Of(RosLabs.Mixed);
        var ros = lab.Room.Ros!;
        lab.At(2.001, () =>
        {
            ros.StopPublishers.Add(("/pendant", IsLatched: false));
            ros.SetStop(true, publisher: 1);
        });
        lab.At(3, lab.Arm);
        lab.At(3.5, () => ros.StopPublishers.RemoveAt(1));
        lab.At(5, lab.Arm);

        var run = await lab.RunAsync();

        Assert.All([0, 1, 2], car => Assert.True(lab.BrakesAfter(2.001, car) <= 0.28 && lab.StandsBetween(2.29, 5, car)));
        Assert.Contains("has 2 publishers (/pendant, /stop_button)", run.At(2).Notes.Outages.Single());
        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
    }

    [Fact]
    public async Task An_ordinary_publisher_that_replaces_a_latched_one_is_heard()
    {
        var lab = RosLabs.Of(RosLabs.Mixed, 2, "duration=5");
        var ros = lab.Room.Ros!;
        lab.At(1.5, () => ros.StopPublishers[0] = ("/pendant", IsLatched: false));
        lab.At(2.5, () => ros.SetStop(false));
        lab.At(3, lab.Arm);
        lab.At(4, () => ros.SetStop(true));

        await lab.RunAsync();

        Assert.All([0, 1, 2], car => Assert.True(lab.StandsBetween(1.8, 3, car) && lab.BrakesAfter(4, car) <= 0.03));
    }

    [Fact]
    public async Task The_cars_stop_while_the_publishers_of_the_stop_topic_are_unknown()
    {
        var lab = RosLabs.Of(RosLabs.Mixed, 2, "duration=5");
        lab.At(1.6, () => lab.IsRosapiDown = true);

        var run = await lab.RunAsync();

        Assert.All([0, 1, 2], car => Assert.True(lab.BrakesAfter(3.5, car) <= 0.05 && lab.StandsBetween(3.55, 6, car)));
        Assert.Contains("rosapi has not said who publishes /estop", run.Summary.Reason);
    }

    [Fact]
    public async Task Under_ROS_1_every_publisher_is_heard_so_there_may_be_several()
    {
        var lab = RosLabs.Of(RosLabs.Mixed, 1, "duration=2");
        lab.Room.Ros!.StopPublishers.Add(("/pendant", IsLatched: false));
        lab.At(2, () => lab.Room.Ros!.SetStop(true, publisher: 1));

        await lab.RunAsync();

        Expect.AtMost(0.03, lab.BrakesAfter(2, car: 0));
    }

    [Fact]
    public async Task A_stamped_command_times_out_on_time_in_a_robot_whose_clock_is_behind()
    {
        var lab = RosLabs.Of(RosLabs.AllRos, 2, "duration=2");
        lab.At(2, () => lab.IsRosStalled = true);

        await lab.RunAsync();

        Expect.AtMost(0.25, lab.BrakesAfter(2, car: 1));
        Assert.Equal("""{"sec":0,"nanosec":0}""", lab.Published("/green/cmd_vel")[0].Msg["header"]!["stamp"]!.ToJsonString());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_spare_robot_is_a_fault_only_if_it_is_on_the_floor(bool isOnTheFloor)
    {
        var labSpec = VirtualTimeLab.Open(RosLabs.AllRos).Lab;
        var lab = new VirtualTimeLab(
            TestEngine.Load("cars: [{name: red, start: [-2, 0]}, {name: green, start: [2, 0]}]"),
            labSpec,
            actual: run => isOnTheFloor ? LabRun.Of(TestEngine.Load("head-on"), labSpec) : run
        );

        lab.Advance(1);

        Assert.Empty(lab.Faults());
        Assert.Equal(
            isOnTheFloor ? ["blue is on the floor"] : [],
            FloorCheck
                .Faults(lab.Run, lab.TrackerSampler.At(lab.HardwareInterface.Now), room: 0)
                .Select(fault => fault.Text.Split(',')[0])
        );
    }
}
