using SwarmActors.Cli;
using SwarmActors.Cli.Labs;
using SwarmActors.Cli.Output;
using SwarmActors.Trials.Labs;

namespace SwarmActors.Tests.Labs;

/// <summary>The keyboard's stop, in virtual time. Each trial begins at 1 s.</summary>
[Trait("Tier", "Slow")]
public sealed class KeyboardStopTests
{
    private readonly VirtualTimeLab _lab = new(TestEngine.Load(FieldFaultTests.Pair(2)));
    private readonly List<string> _messages = [];
    private readonly KeyboardStop _keys;

    public KeyboardStopTests() =>
        _keys = new(_lab.HardwareInterface, new Terminal(TextWriter.Null, TextWriter.Null)) { ShowMessage = _messages.Add };

    [Theory]
    [InlineData("disarm\n")]
    [InlineData("alarm\n")]
    [InlineData("do not arm\n")]
    [InlineData("warm\n")]
    [InlineData("no harm\n")]
    [InlineData("arm?\n")]
    [InlineData(" arm\n")]
    [InlineData("ARM\n")]
    [InlineData("arm")]
    [InlineData("ar\nm\n")]
    public async Task Only_the_word_alone_on_a_line_sets_the_cars_going_again(string text)
    {
        _lab.At(2, () => Type(" "));
        _lab.At(3, () => Type(text));
        _lab.At(4, () => Type("x\narm\n"));

        var run = await _lab.RunAsync();

        Assert.All([0, 1], car => Assert.True(_lab.BrakesAfter(2, car) <= 0.03 && _lab.StandsBetween(2.03, 4, car)));
        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
    }

    [Theory]
    [InlineData("arm\n")]
    [InlineData("warm\n")]
    [InlineData(" arm\n")]
    [InlineData("\narm\narm\n")]
    public void What_is_typed_together_with_the_stop_key_does_not_release_it(string text)
    {
        _lab.Prepare();

        Type(text);

        Assert.False(_lab.HardwareInterface.IsArmed);
    }

    [Theory]
    [InlineData("w", 0.2, "arm\n", false)]
    [InlineData("w", 0.6, "arm\n", true)]
    [InlineData(" ", 0.05, "arm\r\n", true)]
    [InlineData(" ", 0.05, "arn\bm\n", true)]
    public void A_letter_that_stops_the_cars_begins_a_word_unless_a_pause_follows(
        string key,
        double pause,
        string line,
        bool arms
    )
    {
        _lab.Prepare();

        Type(key);
        _lab.Advance(pause);
        Type(line);

        Assert.Equal(arms, _lab.HardwareInterface.IsArmed);
    }

    [Theory]
    [InlineData("arm", "\n")]
    [InlineData("a", "rm\n")]
    public void A_line_that_was_begun_before_another_stop_does_not_release_that(string before, string after)
    {
        Type(before);
        _lab.HardwareInterface.Disarm();
        Type(after);

        Assert.False(_lab.HardwareInterface.IsArmed);
        Assert.Contains("began with the stop or before it", _messages.Single());
    }

    [Fact]
    public void A_refused_line_is_shown_since_nothing_is_echoed()
    {
        Type("asdf\nxarm\n");

        Assert.Equal("the cars stay stopped, because you typed \"xarm\". Type arm alone, and press Enter", _messages.Single());
    }

    [Fact]
    public async Task After_a_stop_random_text_moves_no_car_unless_a_line_is_exactly_the_word()
    {
        string[] pieces =
        [
            "arm",
            "arm",
            "arm",
            "\n",
            "\n",
            "\n",
            "a",
            "r",
            "m",
            "w",
            "dis",
            " ",
            "\t",
            "ARM",
            "ärm",
            "\0",
            new('x', 77),
        ];
        var random = new Random(16);
        var releases = 0;
        var refusals = 0;
        var line = "";
        var mayMove = new List<bool>();
        var lab = new VirtualTimeLab(
            TestEngine.Load("{duration: 60, cars: [{name: red, start: [0, 2], goals: random, behaviour: seek}]}")
        );
        var keys = new KeyboardStop(lab.HardwareInterface, new Terminal(TextWriter.Null, TextWriter.Null));
        var nextKeyAt = 1.5;
        var allowedUntil = 1.55;
        lab.AfterStep += now =>
        {
            mayMove.Add(now <= allowedUntil);
            if (now < nextKeyAt)
                return;
            if (lab.HardwareInterface.IsArmed)
            {
                keys.Press(' ');
                nextKeyAt = now + 0.05;
                return;
            }

            var piece = pieces[random.Next(pieces.Length)];
            piece.ToList().ForEach(keys.Press);
            if (piece == "\n" && line == "arm")
            {
                releases++;
                nextKeyAt = now + 0.06;
                allowedUntil = now + 0.1;
            }
            refusals += piece == "\n" && line != "arm" && line.Contains("arm") ? 1 : 0;
            Assert.Equal(now < nextKeyAt, lab.HardwareInterface.IsArmed);
            line = piece == "\n" ? "" : line + piece;
        };

        var run = await lab.RunAsync();

        var driving = lab.Driving.Select(cars => cars[0]).Zip(mayMove).Skip(1600).ToList();
        Assert.Equal((null, 0), (run.Summary.Reason, run.Tally.Restarts));
        Assert.DoesNotContain((true, false), driving);
        Assert.Contains((true, true), driving);
        Expect.AtLeast(100, releases);
        Expect.AtLeast(1000, refusals);
    }

    [Theory]
    [InlineData(false, false, null, "Emergency stops: any key in this terminal, Ctrl-C.", false)]
    [InlineData(true, false, null, "Emergency stops: Ctrl-C. No key is one.", true)]
    [InlineData(true, true, null, "Emergency stops: STOP on the dashboard, Ctrl-C. No key is one.", false)]
    [InlineData(true, false, "/estop", "Emergency stops: true on /estop, Ctrl-C. No key is one.", false)]
    public void The_available_stops_are_listed_with_a_warning_if_Ctrl_C_is_the_last(
        bool isClosed,
        bool hasPage,
        string? topic,
        string list,
        bool warns
    )
    {
        using var control = new Terminal(TextWriter.Null, TextWriter.Null) { Keys = new Keyboard() }.CreateStopControl();
        control.Attach(_lab.HardwareInterface);

        var stops = new AvailableStops(isClosed ? null : control.Description, hasPage, topic);

        Assert.Equal((list, warns), ($"{stops}", stops.Warning is not null));
    }

    // 0x1F7 is a new console's mode. Only QuickEdit's bit, 0x40, may change.
    [Fact]
    public void QuickEdit_is_off_during_a_session_and_back_afterwards()
    {
        List<uint> modes = [];

        new QuickEditDisabler(0x1F7, modes.Add).Dispose();

        Assert.Equal([0x1B7, 0x1F7], modes);
    }

    [Fact]
    public void When_the_console_closes_the_handler_returns_only_after_the_orderly_stop()
    {
        using var stop = new CancellationTokenSource();
        var command = new Task(() => Thread.Sleep(20), TaskCreationOptions.LongRunning);
        stop.Token.Register(() => command.Start(TaskScheduler.Default));

        InterruptSignals.RequestStop(stop, command, endsOnReturn: true);

        Assert.True(command.IsCompleted);
    }

    private void Type(string text) => text.ToList().ForEach(_keys.Press);
}
