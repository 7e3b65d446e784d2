namespace SwarmActors.Core.Maths;

/// <summary>Makes Gaussian smoothing kernels.</summary>
public static class Gaussian
{
    /// <summary>The weights of a filter that reaches so many taps each way. They add up to 1.</summary>
    public static double[] Weights(int reach, double tapsPerSigma)
    {
        var weights = Enumerable
            .Range(-reach, 2 * reach + 1)
            .Select(tap => PortableMath.Exp(-0.5 * tap * tap / tapsPerSigma / tapsPerSigma))
            .ToArray();
        var total = weights.Aggregate((sum, weight) => sum + weight);
        return Array.ConvertAll(weights, weight => weight / total);
    }
}
