using SwarmActors.Core.Maths;

namespace SwarmActors.Tests.Maths;

public class PortableMathTests
{
    private static IEnumerable<double> Draws(double limit)
    {
        var random = new Random(1);
        return Enumerable.Range(0, 20_000).Select(_ => (random.NextDouble() * 2 - 1) * limit);
    }

    [Fact]
    public void Exp_agrees_with_the_platform() =>
        Assert.All(Draws(700), x => Assert.Equal(1, PortableMath.Exp(x) / Math.Exp(x), 1e-15));

    [Fact]
    public void Exp_is_never_infinite() => Assert.True(double.IsFinite(PortableMath.Exp(1e300)));

    [Fact]
    public void Sine_and_cosine_agree_with_the_platform() => Assert.All(Draws(1000), x =>
        {
            Assert.Equal(Math.Sin(x), PortableMath.SinCos(x).Sin, 1e-15);
            Assert.Equal(Math.Cos(x), PortableMath.SinCos(x).Cos, 1e-15);
        });

    [Fact]
    public void Atan2_agrees_with_the_platform() =>
        Assert.All(Draws(10).Chunk(2), p => Assert.Equal(Math.Atan2(p[0], p[1]), PortableMath.Atan2(p[0], p[1]), 1e-15));

    [Theory]
    [InlineData(Math.PI, Math.PI)]
    [InlineData(-Math.PI, Math.PI)]
    [InlineData(1.5 * Math.PI, -Math.PI / 2)]
    [InlineData(-0.25, -0.25)]
    public void Angles_wrap_to_the_half_open_turn(double angle, double wrapped) =>
        Assert.Equal(wrapped, PortableMath.Wrap(angle), 1e-15);

    [Fact]
    public void Every_body_and_purpose_has_its_own_random_numbers()
    {
        var states =
            from seed in new[] { 0, 1, 2 }
            from body in Enumerable.Range(0, 100)
            from purpose in Enum.GetValues<RandomPurpose>()
            select SeededRandom.For(seed, body, purpose).State;
        Assert.Distinct(states);
    }
}
