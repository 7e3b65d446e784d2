namespace SwarmActors.Episodes.Ros;

/// <summary>How an episode is joined to ROS.</summary>
/// <param name="Input">The topic that drives the wheelchair.</param>
/// <param name="IsJoystick">Whether that carries a Joy. If not it carries a Twist, stamped or not.</param>
/// <param name="IsLockstep">Whether each step waits for a command, instead of following the wall clock.</param>
/// <param name="Timeout">Seconds of silence after which the chair is stopped, or in lockstep the episode fails.</param>
/// <param name="PublishesMapFrame">False where a localiser gives the transform from map to odom.</param>
internal sealed record RosSettings(
    Uri Url,
    string Input,
    bool IsJoystick,
    bool IsLockstep,
    double Timeout,
    bool PublishesMapFrame
)
{
    public string Place => Url.GetLeftPart(UriPartial.Path).TrimEnd('/');
}
