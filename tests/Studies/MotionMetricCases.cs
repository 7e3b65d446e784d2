using static SwarmActors.Tests.Studies.MeasuredRuns;

namespace SwarmActors.Tests.Studies;

/// <summary>Motion that is given by formulas, with the analytic values of its metrics.</summary>
internal static class MotionMetricCases
{
    public static Dictionary<string, MetricCase> All { get; } =
        new()
        {
            ["a chair passes a standing car"] = async rate =>
            {
                // The car stands 1 m beside the path, so the gap at x along it is √(1 + x²) − 0.6.
                var row = Measure(
                    ChairAndFarCar,
                    rate,
                    22,
                    t => [new(0, 1), new(-5 + 0.5 * t, 0)],
                    "wheelchair={start: [-5, 0], goal: [5.3, 0]}"
                );
                double Within(double gap) => 2 * Math.Sqrt(Math.Pow(gap + 0.6, 2) - 1) / 10;
                return (
                    row,
                    [
                        ("reached", 1, 0),
                        ("time", 20, 0.021),
                        ("path_length", 10, 0.011),
                        ("path_efficiency", 1, 1e-5),
                        ("final_distance", 0.3, 1e-5),
                        ("goal_angle", 0, 1e-3),
                        ("least_gap", 0.4, 1e-6),
                        ("mean_gap", (5 * Math.Sqrt(26) + Math.Asinh(5)) / 10 - 0.6, 0.005),
                        ("intimate_share", Within(0.45), 0.002),
                        ("personal_share", Within(1.2) - Within(0.45), 0.002),
                        ("social_share", Within(3.6) - Within(1.2), 0.002),
                        ("under_half_metre_share", Within(0.5), 0.002),
                        ("greatest_density", 1 / (Math.PI * 6.25), 1e-6),
                        ("density", Within(1.9) / (Math.PI * 6.25), 1e-4),
                        ("least_time_to_collision", double.NaN, 0),
                    ]
                );
            },
            ["a chair circles"] = async rate =>
            {
                // Radius 2 and 0.5 rad/s, for three quarters of a turn, about its goal.
                var row = Measure(
                    ChairAndFarCar,
                    rate,
                    3 * Math.PI,
                    t => [new(50, 50), Vec2.FromAngle(0.5 * t) * 2],
                    "wheelchair={start: [2, 0], goal: [0, 0]}"
                );
                return (
                    row,
                    [
                        ("reached", 0, 0),
                        ("path_length", 3 * Math.PI, 0.03),
                        ("path_efficiency", 2 * Math.Sqrt(2) / (3 * Math.PI), 0.003),
                        ("heading_change", 270, 4),
                        ("goal_angle", 90, 0.4),
                        .. new[] { ("speed", 1.0), ("acceleration", 0.5), ("jerk", 0.25) }.SelectMany(each =>
                            new[] { "least", "mean", "greatest" }.Select(which => ($"{which}_{each.Item1}", each.Item2, 0.006))
                        ),
                    ]
                );
            },
            ["a chair sways"] = async rate =>
            {
                // x = t + ½ sin t. The samples cover two whole periods, in which the mean of |sin| is 2/π.
                var row = Measure(ChairAndFarCar, rate, 4 * Math.PI + 1.04, t => [new(50, 50), new(t + 0.5 * Math.Sin(t), 0)]);
                return (
                    row,
                    [
                        ("least_speed", 0.5, 0.005),
                        ("greatest_speed", 1.5, 0.005),
                        ("least_acceleration", 0, 0.006),
                        ("greatest_acceleration", 0.5, 0.005),
                        ("mean_acceleration", 1 / Math.PI, 0.004),
                        ("least_jerk", 0, 0.006),
                        ("greatest_jerk", 0.5, 0.006),
                        ("mean_jerk", 1 / Math.PI, 0.004),
                        ("heading_change", 0, 1e-3),
                    ]
                );
            },
            ["a car comes straight at a standing chair"] = async rate =>
            {
                // The gap falls from 2.4 m at 0.5 m/s to 0.4 m, so ∫ 10·exp(−gap/0.2) dt = 4·(e⁻² − e⁻¹²).
                var row = Measure(ChairAndFarCar, rate, 4, t => [new(3 - 0.5 * t, 0), default]);
                return (
                    row,
                    [
                        ("least_time_to_collision", 0.8, 1e-5),
                        ("stalled_time", 4, 1e-6),
                        ("force_on_wheelchair", 4 * Math.Exp(-2), 0.015),
                        ("force_by_wheelchair", 4 * Math.Exp(-2), 0.015),
                    ]
                );
            },
            ["two cars stand either side of a chair"] = async rate =>
            {
                var row = Measure(
                    ChairAndFarCar,
                    rate,
                    10,
                    _ => [new(0.8, 0), new(-0.8, 0), default],
                    "cars=[{start: [5, 5], goals: [5, 9]}, {start: [7, 5], goals: [7, 9]}]"
                );
                return (
                    row,
                    [
                        ("force_on_wheelchair", 0, 1e-6),
                        ("force_by_wheelchair", 200 / Math.E, 0.2),
                        ("spacing", 1.6, 1e-6),
                        ("car_stalled_time", 10, 1e-6),
                        ("cars", 2, 0),
                    ]
                );
            },
            ["two cars trail a leader round a circle"] = async rate =>
            {
                // Their middle is 40° behind it, and they are 60° apart.
                Vec2 On(double t, double degrees) => Vec2.FromAngle(0.5 * t - double.DegreesToRadians(degrees)) * 2;
                var row = Measure(
                    "{arena: none, leader: {at: [2, 0], orbit: [0, 0]}, crowds: [{count: 2, behaviour: flock}]}",
                    rate,
                    3 * Math.PI,
                    t => [On(t, 10), On(t, 70), On(t, 0)]
                );
                return (
                    row,
                    [
                        ("phase_lag", 40, 1e-3),
                        ("alignment", Math.Sqrt(3) / 2, 1e-4),
                        ("spacing", 2, 1e-5),
                        ("car_time", 3 * Math.PI, 0.021),
                        ("car_path_length", 3 * Math.PI, 0.03),
                        ("car_path_efficiency", 2 * Math.Sqrt(2) / (3 * Math.PI), 0.003),
                        ("car_speed", 1, 0.003),
                        ("car_acceleration", 0.5, 0.003),
                        ("car_jerk", 0.25, 0.003),
                        ("car_heading_change", 270, 4),
                    ]
                );
            },
            ["a circle grows to 0.1 m short of its radius"] = async rate =>
            {
                var row = Measure("{arena: none, crowds: [{count: 4, behaviour: circle}]}", rate, 8, t =>
                    [.. Enumerable.Range(0, 4).Select(car => Vec2.FromAngle(0.3 + car * Math.PI / 2) * (1.5 + 0.05 * t))]
                );
                return (row, [("formation_error", 0.3, 1e-5), ("final_formation_error", 0.1, 1e-5)]);
            },
            ["two cars cross ahead of a chair"] = async rate =>
            {
                // The chair is at y = 4 at 8 s and at y = 5 at 10 s. The cars get there at 5 s and at 6.5 s.
                var row = Measure(
                    ChairAndFarCar,
                    rate,
                    12,
                    t => [new(t - 5, 4), new(t - 6.5, 5), new(0, 0.5 * t)],
                    "cars=[{start: [-5, 4], goals: [9, 4], encounter: {at: [0, 4], lead: 3}}, {start: [-6.5, 5], goals: [9, 5], encounter: {at: [0, 5], lead: 4}}]"
                );
                return (row, [("lead", 3.25, 0.001), ("lead_error", 0.5, 0.001), ("encounters_missed", 1, 0)]);
            },
            ["one car crosses 2 s ahead of a chair, and one 2 s behind"] = async rate =>
            {
                var row = Measure(
                    ChairAndFarCar,
                    rate,
                    14,
                    t => [new(t - 6, 4), new(t - 12, 5), new(0, 0.5 * t)],
                    "cars=[{start: [-6, 4], goals: [9, 4], encounter: {at: [0, 4], lead: 2}}, {start: [-12, 5], goals: [9, 5], encounter: {at: [0, 5], lead: -2}}]"
                );
                return (row, [("lead", double.NaN, 0), ("lead_ahead", 2, 0.001), ("lead_behind", -2, 0.001)]);
            },
            ["a car drives beside a parked one and one that waits for 4 s"] = async rate =>
            {
                var row = Measure(
                    "{arena: none, cars: [{start: [0, 0], goals: [50, 0]}, {start: [0, 2]}, {name: late, start: [0, 4], goals: [50, 4]}], timeline: [{at: 4, go: late}]}",
                    rate,
                    10,
                    t => [new(t, 0), new(0, 2), new(Math.Max(0, t - 4), 4)]
                );
                return (row, [("car_time", (10 + 6) / 2.0, 1e-6), ("car_speed", 1, 0.01), ("car_stalled_time", 0, 0)]);
            },
            ["a chair stands 1 m from a wall, with a car on each side of that"] = async rate =>
            {
                // The wall hides a segment of the circle of 2.5 m.
                var row = Measure(
                    ChairAndFarCar,
                    rate,
                    2,
                    _ => [new(-1, 0), new(2, 0), default],
                    "cars=[{start: [-1, 0]}, {start: [2, 0]}]",
                    "obstacles=[{at: [1.1, 0], size: [0.2, 20]}]"
                );
                var visible = Math.PI * 6.25 - (6.25 * Math.Acos(1 / 2.5) - Math.Sqrt(6.25 - 1));
                return (row, [("density", 1 / visible, 1e-4), ("least_wall_gap", 0.55, 1e-6), ("mean_wall_gap", 0.55, 1e-6)]);
            },
            ["a chair goes through a door second, 0.1 m off its middle"] = async rate =>
            {
                // The chair is 0.9 m across, and the door 1.6 m. One car is at the line at 2 s, the chair at 6 s, and the other at 9 s.
                var row = Measure(
                    ChairAndFarCar,
                    rate,
                    12,
                    t => [new(0, t - 2), new(0, t - 9), new(0.1, 0.5 * t - 3)],
                    "cars=[{start: [0, 3]}, {start: [0, -9]}]",
                    "wheelchair={start: [0.1, -3]}",
                    "obstacles=[{at: [-2.8, 0], size: [4, 0.2]}, {at: [2.8, 0], size: [4, 0.2]}]",
                    "lines=[{name: door, from: [-0.8, 0], to: [0.8, 0]}]"
                );
                return (
                    row,
                    [
                        ("passage_time", 6, 1e-5),
                        ("passage_order", 2, 0),
                        ("passage_duration", 1.8, 0.021),
                        ("passage_gap", 0.25, 1e-6),
                    ]
                );
            },
        };
}
