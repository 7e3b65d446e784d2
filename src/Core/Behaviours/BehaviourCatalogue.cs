using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Behaviours;

/// <summary>The behaviours that a scenario may name. The first is the default.</summary>
public sealed record BehaviourCatalogue(ImmutableArray<BehaviourModel> Models)
{
    public static BehaviourCatalogue BuiltIn { get; } = new([WheelchairCrowd.Model, SocialForce.Model, Seek.Model]);

    public BehaviourModel? Find(string name) => Models.FirstOrDefault(model => model.Name == name);

    public IBehaviour CreateFor(CarSpec car) =>
        Find(car.Behaviour.Model)?.Create(car)
        ?? throw new InvalidOperationException($"this version has no behaviour called {car.Behaviour.Model}");
}
