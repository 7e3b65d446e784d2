using System.Net;
using System.Net.Sockets;
using SwarmActors.Core.Labs;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Firmware;
using SwarmActors.Gateways.Radio;

namespace SwarmActors.Tests.Labs;

[Trait("Tier", "Slow")]
public sealed class FirmwareUpdateTests(FirmwareBench bench, Xunit.Abstractions.ITestOutputHelper output)
    : IClassFixture<FirmwareBench>
{
    // The old firmware has encoders, so nearly every page differs, and range sensors, so a second frame follows its answers.
    private const string Old = "-DENCODER_COUNTS_PER_METRE=1000 -DRANGE_FULL_SCALE=5000";
    private const string LabText =
        "{tracking: {source: 'vicon-udp://127.0.0.1'}, radio: {port: 'tcp://127.0.0.1:1', mode: api2}, cars: [{name: red, address: 1}]}";

    private readonly LabSpec _lab = VirtualTimeLab.Open(LabText).Lab;

    [SkippableTheory]
    [InlineData(0)]
    [InlineData(0.1)]
    public async Task An_update_leaves_the_image_in_the_flash_and_a_car_that_drives(double loss)
    {
        var (image, bytes) = await BuildAsync();
        using var car = await StartAsync();
        car.Loss = loss;
        var before = car.Time.GetUtcNow();

        var written = Update(car, image);

        output.WriteLine($"{written} of {image.Pages} pages in {(car.Time.GetUtcNow() - before).TotalSeconds:0.0} s");
        Assert.Equal(bytes, car.Flash()[..bytes.Length]);
        Assert.Equal((0, true), (car.GreatestDuty, car.Drives()));
    }

    [SkippableFact]
    public async Task A_car_that_is_cut_off_in_any_page_stands_still_and_can_be_flashed_again()
    {
        var (image, bytes) = await BuildAsync();
        using var car = await StartAsync();

        // Each try is cut off in the middle of the next page that differs, when that is already erased. The first page comes twice.
        var cuts = 0;
        for (var isDone = false; !isDone; cuts++)
        {
            var pagesToPass = Math.Min(cuts, 2);
            var parts = 0;
            car.CutsAt = packet => packet.Data.Length == 64 && ++parts == 2 * pagesToPass + 2;
            try
            {
                Update(car, image);
                isDone = true;
            }
            catch (IOException error) when (error is not DeviceException)
            {
                car.Run(20);
                car.SwitchOffAndOn();
                Assert.False(car.Drives(), $"after cut {cuts}");
            }
        }

        Expect.AtLeast(image.Pages - 2, cuts);
        Assert.Equal(bytes, car.Flash()[..bytes.Length]);
        car.SwitchOffAndOn();
        Assert.True(car.Drives());
    }

    [SkippableFact]
    public async Task A_car_that_has_just_been_driven_is_refused()
    {
        var (image, _) = await BuildAsync();
        using var car = await StartAsync();
        var before = car.Flash();
        Assert.True(car.Drives());

        Assert.Contains("red is armed", Assert.Throws<DeviceException>(() => Update(car, image)).Message);
        Assert.Equal(before, car.Flash());
    }

    [Fact]
    public void A_bridge_that_one_program_has_is_refused_to_the_next_until_it_is_closed()
    {
        using var bridge = new TcpListener(IPAddress.Loopback, 0);
        bridge.Start();
        var radio = VirtualTimeLab.Open(LabText.Replace("127.0.0.1:1'", $"{bridge.LocalEndpoint}'")).Lab.Radio!;

        using (SerialLines.Open(radio, TimeSpan.Zero, default))
        {
            Assert.Contains(
                "is in use",
                Assert.Throws<DeviceException>(() => SerialLines.Open(radio, TimeSpan.Zero, default)).Message
            );
        }

        SerialLines.Open(radio, TimeSpan.Zero, default).Dispose();
    }

    [SkippableTheory]
    [InlineData("address: 1", "address: 2", "built for address 1, and red has 2")]
    [InlineData("api2", "api1", "built with RADIO_MODE=2")]
    [InlineData("api2", "transparent", "Flash these by cable")]
    [InlineData("name: red", "name: blue", "blue has no image here")]
    [InlineData(":00000001FF", "", "it was cut short")]
    [InlineData(":10000000", ":10000100", "line 1 is damaged")]
    public async Task An_image_that_does_not_fit_is_refused_before_the_radio_is_opened(
        string part,
        string instead,
        string message
    )
    {
        Firmware.SkipWithoutTools();
        using var scratch = new Scratch();
        scratch.Write(
            "red.hex",
            File.ReadAllText(Path.Combine(await bench.BuildAsync("car", ""), "car.hex")).Replace(part, instead)
        );

        var result = await Tool.RunAsync("firmware", "flash", scratch.Write("lab.yaml", LabText.Replace(part, instead)));

        Assert.Contains(message, result.Error);
        Assert.Equal(2, result.Status);
    }

    [SkippableTheory]
    [InlineData("", 0)]
    [InlineData("", 60)]
    [InlineData(EmulatedChip.Encoders, 0)]
    public async Task The_briefest_bump_cuts_the_motors_within_2_ms_holds_them_and_is_reported(string defines, int pressedFor)
    {
        // Commands keep the line and the main loop busy throughout.
        var commands = Enumerable
            .Range(0, 150)
            .Select(n =>
                FirmwareBench.Send(10 + 3 * n, new CarFrame(1, FrameKind.Twist, n % 128, A: 500 + n) { WantsAnswer = n == 149 })
            );

        var run = await bench.RunAsync(defines, [.. commands, (100, "bump 1"), (100 + pressedFor, "bump 0"), (500, "end")]);

        var drives = run.Events("drive").FindAll(drive => drive.At >= 100);
        output.WriteLine($"{drives[0].At - 100:0.000} ms");
        Assert.Equal([0, 0, 0, 0], drives[0].Values[..4]);
        Expect.AtMost(102, drives[0].At);
        Assert.InRange(drives[1].At - pressedFor, 349, 353);
        var answer = CarAnswer.In(CarFrame.Decode([.. run.Events("sent").Select(sent => (byte)sent.Values[0])])!.Value);
        Assert.Equal((true, CarAnswer.LatestVersion), (answer.Bumped, answer.Version));
    }

    private int Update(BootloaderCar car, FirmwareImage image) =>
        new FirmwareUpdate(car, _lab.Radio!, _lab.Cars[0], car.Time).Run(image, 115_200, default);

    // The bytes come from the toolchain, and not from the tool's reading of the file.
    private async Task<(FirmwareImage Image, byte[] Bytes)> BuildAsync()
    {
        Firmware.SkipWithoutTools();
        Skip.IfNot(File.Exists(BootloaderCar.Optiboot), "needs Debian's arduino-core-avr");
        var hex = Path.Combine(await bench.BuildAsync("car", ""), "car.hex");
        (await Tool.Start(["avr-objcopy", "-I", "ihex", "-O", "binary", hex, $"{hex}.bin"]).FinishAsync()).Succeeded();
        return (FirmwareImage.Parse(File.ReadAllText(hex)), File.ReadAllBytes($"{hex}.bin"));
    }

    private async Task<BootloaderCar> StartAsync() =>
        new(Path.Combine(await bench.BuildAsync("sim", ""), "boot"), Path.Combine(await bench.BuildAsync("car", Old), "car.hex"));
}
