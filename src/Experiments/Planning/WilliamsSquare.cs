using SwarmActors.Core.Maths;

namespace SwarmActors.Experiments.Planning;

/// <summary>Orders in which each condition stands equally often in each place, and directly after each other one.</summary>
internal static class WilliamsSquare
{
    /// <summary>As many orders as conditions, or twice as many for an odd number.</summary>
    /// <param name="random">Decides which condition takes which part, and the sequence of the orders.</param>
    public static int[][] Of(int conditions, ref SeededRandom random)
    {
        var parts = Shuffled(Enumerable.Range(0, conditions), ref random);

        // 0, 1, n − 1, 2, n − 2 and so on. Each further order adds one to it.
        var first = Enumerable
            .Range(0, conditions)
            .Select(place => place % 2 == 1 ? (place + 1) / 2 : conditions - place / 2)
            .ToArray();
        var orders = Enumerable
            .Range(0, conditions)
            .Select(row => Array.ConvertAll(first, part => parts[(part + row) % conditions]))
            .ToList();
        if (conditions % 2 == 1 && conditions > 1)
            orders.AddRange(orders.ConvertAll(order => Enumerable.Reverse(order).ToArray()));
        return Shuffled(orders, ref random);
    }

    public static T[] Shuffled<T>(IEnumerable<T> items, ref SeededRandom random)
    {
        var shuffled = items.ToArray();
        for (var last = shuffled.Length - 1; last > 0; last--)
        {
            var other = (int)random.Between(0, last + 1);
            (shuffled[last], shuffled[other]) = (shuffled[other], shuffled[last]);
        }

        return shuffled;
    }
}
