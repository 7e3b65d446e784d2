using System.Text;
using SwarmActors.Core.Scripts;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Tests.Scenarios;

public sealed class DriveFileTests : IDisposable
{
    private const string Plain = "t,x,y\n0,1,-2\n0.5,1.25,-2\n";
    private static readonly TimedPoint[] Expected = [new(0, new(1, -2)), new(0.5, new(1.25, -2))];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(Plain)]
    [InlineData("t,x,y\r\n0,1,-2\r\n0.5,1.25,-2")]
    [InlineData("t;x;y\n0;1;-2\n0,5;1,25;-2\n")]
    [InlineData("t\tx\ty\n0\t1\t-2\n0.5\t1.25\t-2\n")]
    [InlineData("# t x y\n0    1     -2\n0.5  1.25  -2\n")]
    [InlineData("Trial 3, Monday\n\nY, note, T, X\n-2,\"a, b\",0,1\n,,,\n-2,,\"0,5\",1.25\n\n")]
    [InlineData("t,x,y\n1700000000,1,-2\n1700000000.5,1.25e0,-2\n")]
    public void A_drive_reads_the_same_however_it_was_laid_out(string text) =>
        Assert.Equal(Expected, Read(Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void A_drive_reads_the_same_in_any_usual_encoding(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(Expected, Read([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("Fahrt für René\n" + Plain)]));
    }

    [Theory]
    [InlineData("0,1,2\n1,1,2\n", "1:1: no header names the columns t, x, y.")]
    [InlineData("t,x,y\n0,1,2\n", "1:1: a drive needs at least two rows")]
    [InlineData(Plain + "1,NaN,0", "4:3: x is \"NaN\", which is not a number.")]
    [InlineData("t,x,y\n0,a,2\n", "2:3: x is \"a\"")]
    [InlineData(Plain + "# a comment\n#N/A,1,2\n", "5:1: t is \"#N/A\"")]
    [InlineData(Plain + "\n1,2\n", "5:3: y is empty")]
    [InlineData(Plain + "0.5,1,0\n", "4:1: t is 0.5, which is not after the row before.")]
    [InlineData(Plain + "1,5,1,25,-2\n", "4:7: this row has 5 values, and the header has 3.")]
    [InlineData("t,x,y,x\n0,0,0,0\n1,0,0,0\n", "1:3: two columns are called x.")]
    [InlineData("t,x,y\n0,0,0\n2,1500,0\n", "1:1: this drive averages 750 m/s. Give x and y in metres")]
    public void A_bad_drive_is_reported_at_its_own_line_and_column(string text, string expected) =>
        Assert.StartsWith(
            $"{_scratch["drive.csv"]}:{expected}",
            Assert.Throws<BadInputException>(() => Read(Encoding.UTF8.GetBytes(text))).Message
        );

    private ImmutableArray<TimedPoint> Read(byte[] bytes)
    {
        File.WriteAllBytes(_scratch["drive.csv"], bytes);
        var file = _scratch.Write("s.yaml", "{wheelchair: {drive: drive.csv}, cars: [{start: [-2, 2]}]}");
        return ScenarioSource.Open(file).Load().Scenario.Wheelchair!.Script.Drive;
    }
}
