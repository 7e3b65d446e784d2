using SwarmActors.Core.Behaviours.Crowds;
using SwarmActors.Core.Maths;

namespace SwarmActors.Tests.Behaviours;

public class OrcaTests
{
    [Fact]
    public void It_takes_half_of_the_change_that_avoids_a_neighbour()
    {
        var solver = new OrcaSolver();

        // The gap is 4 m, so over 5 s they may close at 0.8 m/s. They close at 0.4 now, and half of the rest is this one's.
        solver.AddNeighbour(new Vec2(5, 0), new Vec2(0.4, 0), Vec2.Zero, radii: 1, horizon: 5, period: 0.1);

        Expect.Near(new Vec2(0.6, 0.3), solver.Solve(new Vec2(0.9, 0.3), maxSpeed: 1), 1e-12);
    }

    [Fact]
    public void With_no_permitted_velocity_it_shares_the_violation_between_neighbours_and_keeps_off_a_wall()
    {
        var solver = new OrcaSolver();

        // The overlaps demand 0.5 m/s to the left and 0.1 to the right.
        solver.AddNeighbour(new Vec2(0.9, 0), Vec2.Zero, Vec2.Zero, radii: 1, horizon: 5, period: 0.1);
        solver.AddNeighbour(new Vec2(-0.98, 0), Vec2.Zero, Vec2.Zero, radii: 1, horizon: 5, period: 0.1);
        solver.AddSurface(away: new Vec2(0, -1), gap: 0.25, horizon: 1);

        Expect.Near(new Vec2(-0.2, 0.25), solver.Solve(new Vec2(0, 1), maxSpeed: 1), 1e-5);
    }

    [Fact]
    public void Two_that_both_follow_it_do_not_touch_within_the_horizon()
    {
        var random = new SeededRandom(5);
        for (var round = 0; round < 500; round++)
        {
            var offset = Vec2.FromAngle(random.Between(0, 7)) * random.Between(0.7, 4);
            var a = Draw();
            var b = Draw();

            var relative = Solve(offset, a, b) - Solve(-offset, b, a);

            Expect.AtLeast(0.6 - 1e-9, new Segment(Vec2.Zero, relative * 5).DistanceTo(offset));
        }

        Vec2 Draw() => new(random.Between(-1, 1), random.Between(-1, 1));

        Vec2 Solve(Vec2 offset, Vec2 own, Vec2 other)
        {
            var solver = new OrcaSolver();
            solver.AddNeighbour(offset, own, other, radii: 0.6, horizon: 5, period: 0.1);
            return solver.Solve(offset.Unit(), maxSpeed: 5);
        }
    }
}
