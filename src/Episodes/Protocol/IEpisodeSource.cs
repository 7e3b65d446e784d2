using SwarmActors.Scenarios.Files;

namespace SwarmActors.Episodes.Protocol;

/// <summary>The episodes that a controller is given, one for each reset.</summary>
internal interface IEpisodeSource
{
    /// <summary>What is described before the first reset.</summary>
    EpisodePlan First { get; }

    /// <summary>Whether the controller must finish every episode and make no bad request.</summary>
    bool IsStrict { get; }

    /// <param name="seed">The one that the controller asks for, if any.</param>
    /// <returns>Null if there are no more.</returns>
    /// <exception cref="BadInputException">The scenario cannot be set up with this seed.</exception>
    EpisodePlan? Next(long? seed);

    /// <summary>Called once for each episode, when it has its result.</summary>
    void OnEnded(Episode episode);
}
