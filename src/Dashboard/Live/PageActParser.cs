using SwarmActors.Core.Acts;
using SwarmActors.Core.Behaviours;
using SwarmActors.Dashboard.Views;

namespace SwarmActors.Dashboard.Live;

/// <summary>
/// Converts a page's request to an act, and makes the checks that need the behaviour catalogue. The run validates the act again
/// in the tick that applies it.
/// </summary>
internal static class PageActParser
{
    /// <returns>The act, or null if the request is refused; and any notice for the page.</returns>
    public static (Act? Act, string? Notice) Read(PageRequest request, RunSnapshot snapshot, DashboardPermissions permissions) =>
        request switch
        {
            { Do: "drive" } => (new DriveChair(request.Point), null),
            { Do: "lead" } => (new LeadBody(request.Index, request.Point), null),
            { Do: "control" } => (new HoldControl(request.Point, request.Rotate, request.Expand), null),
            { Do: "goal", Car: { } car } => (new MoveGoal(car, request.Index, request.Point), null),
            { Do: "obstacle" } => (new MoveObstacle(request.Index, request.Point), null),
            { Do: "add", Car: { } template } => (new AddCar(request.Point, template), null),
            { Do: "remove", Car: { } car } => (new RemoveCar(car), null),
            { Do: "key", Key: { } key } => (new PressKey(key), null),
            { Do: "run-on" } => (new RunOn(), null),
            { Do: "fault" } when !permissions.AllowsFaults => (
                null,
                "This run has real hardware. Start it with --inject-faults if you mean it."
            ),
            { Do: "fault" } => (new InjectFault(request.Fault, request.Name, request.Value), null),
            { Do: "tune", Name: null, Key: "speed" } => (new Tune(request.Car, Model: null, "speed", request.Value), null),
            { Do: "tune" or "switch", Name: { } name } when permissions.Behaviours.Find(name) is { } model => request.Do == "tune"
                ? ReadTune(request, model)
                : ReadSwitch(request, model, snapshot),
            _ => (null, "The dashboard has no such action."),
        };

    private static (Act?, string?) ReadTune(PageRequest request, BehaviourModel model) =>
        model.Parameters.OfType<NumberParameter>().FirstOrDefault(parameter => parameter.Key == request.Key) switch
        {
            null => (null, $"{model.Name} has no such parameter."),
            var (key, _, min, max) when !(request.Value >= min && request.Value <= max) => (
                null,
                $"{key} must be from {min} to {max}."
            ),
            var parameter => (new Tune(request.Car, model.Name, parameter.Key, request.Value), null),
        };

    private static (Act?, string?) ReadSwitch(PageRequest request, BehaviourModel model, RunSnapshot snapshot)
    {
        var scenario = snapshot.Scenario;
        var settings = model.Defaults();
        var room = FormationRoom.In(scenario, settings, snapshot.Frame.Notes.CarsOn(scenario.Cars.Length));
        return (
            new SwitchBehaviour(request.Car, settings),
            request.Car is null && room.Cars > 1 && model.Fit?.Invoke(room) is { } problem
                ? $"The {model.Name} will not form as it is: {problem}."
                : null
        );
    }
}
