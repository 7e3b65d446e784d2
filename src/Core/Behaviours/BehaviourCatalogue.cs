using SwarmActors.Core.Behaviours.Crowds;
using SwarmActors.Core.Behaviours.Flocks;
using SwarmActors.Core.Behaviours.Formations;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Controllers.Assists;

namespace SwarmActors.Core.Behaviours;

/// <summary>The behaviours that a scenario may name. The first is the default.</summary>
public sealed record BehaviourCatalogue(ImmutableArray<BehaviourModel> Models)
{
    public static BehaviourCatalogue BuiltIn { get; } =
        new([
            Pedestrian.Model,
            WheelchairCrowd.Model,
            SocialForce.Model,
            TimeToCollision.Model,
            Seek.Model,
            CircleFormation.Model,
            LineFormation.Model,
            GridFormation.Model,
            DispersionFormation.Model,
            Flock.Model,
            TannerFlock.Model,
            StayWithin.Model,
            Orca.Model,
            Pedestrian.Classic,
        ]);

    /// <summary>What the wheelchair's <c>assist</c> may name.</summary>
    public ImmutableArray<ControllerModel> Assists { get; init; } = [BrakeAssist.Model, BlendAssist.Model];

    /// <summary>What a car does if its scenario names no behaviour.</summary>
    internal BehaviourModel Default => Models[0];

    public BehaviourModel? Find(string name) => Models.FirstOrDefault(model => model.Name == name);

    internal ControllerModel? FindAssist(string name) => Assists.FirstOrDefault(model => model.Name == name);

    /// <summary>A model's index in the list.</summary>
    public int IndexOf(string name) =>
        Models.IndexOf(Find(name) ?? throw new InvalidOperationException($"there is no behaviour called {name}"));

    public IBehaviour Create(BehaviourContext context)
    {
        var model = Models[IndexOf(context.Settings.Model)];
        try
        {
            return model.Create(context) ?? throw new InvalidOperationException("its model gave null");
        }
        catch (Exception error)
        {
            throw new InvalidOperationException(
                $"the behaviour {model.Name} could not be made for {context.Car.Name}: {error.Message}"
            );
        }
    }
}
