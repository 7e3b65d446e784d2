using System.Text.RegularExpressions;

namespace SwarmActors.Scenarios.Labs;

/// <summary>Parses the address of a rosbridge server and the name of a topic, for a lab file and for the command line.</summary>
public static partial class RosNames
{
    public const string UsualUrl = "ws://localhost:9090";

    // Each follows the name of a setting or an option.
    public const string NotAUrl = $"is not the address of a rosbridge server. Write one such as {UsualUrl}";
    public const string NotATopic =
        "is not the name of a topic. Write one such as /red/cmd_vel, of letters, digits and underscores.";

    /// <summary>Null if it is not valid. A <c>ws://</c> address without a port gets rosbridge's usual one.</summary>
    public static Uri? ParseUrl(string text) =>
        !Uri.TryCreate(text, UriKind.Absolute, out var url)
        || url is not { Scheme: "ws" or "wss", Port: > 0, UserInfo: "", Fragment: "" }
            ? null
        : url is { Scheme: "ws", IsDefaultPort: true } && !text.Contains(":80", StringComparison.Ordinal)
            ? new UriBuilder(url) { Port = new Uri(UsualUrl).Port }.Uri
        : url;

    /// <summary>The name with one leading slash; null if it is not valid.</summary>
    public static string? ParseTopic(string text) => $"/{text.Trim('/')}" is var name && TopicName().IsMatch(name) ? name : null;

    [GeneratedRegex("^(/[A-Za-z0-9_]+)+$")]
    private static partial Regex TopicName();
}
