using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace SwarmActors.Dashboard.Serving;

/// <summary>
/// Decides which requests may reach the dashboard. Whoever reaches it can move the cars, so other web sites must not be able to
/// do so through a browser.
/// </summary>
/// <param name="Token">Null on loopback.</param>
public sealed record AccessPolicy(IPEndPoint Address, string? Token)
{
    public static AccessPolicy For(IPEndPoint address) =>
        new(address, IPAddress.IsLoopback(address.Address) ? null : RandomNumberGenerator.GetHexString(32, lowercase: true));

    /// <summary>Why a request is refused; null if it is not.</summary>
    /// <param name="host">The Host header's name, without its port.</param>
    /// <param name="origin">The Origin header, and the one that the page itself would send.</param>
    internal string? Refusal(string host, (string? Given, string Own) origin, string? token) =>
        !IsOwnHostName(host.ToLowerInvariant()) ? "That is not this computer's name. Open the address that swarm printed."
        : origin.Given is not null && !origin.Given.Equals(origin.Own, StringComparison.OrdinalIgnoreCase)
            ? "Only the dashboard's own page may connect."
        : Token is not null
        && !CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(Token), Encoding.UTF8.GetBytes(token ?? ""))
            ? "This needs the token. Open the whole address that swarm printed when it started."
        : null;

    // Any other name could be an attacker's that resolves to this computer (DNS rebinding).
    private bool IsOwnHostName(string host) =>
        host == "localhost"
        || IPAddress.TryParse(host, out _)
        || (Token is not null && host.Split('.')[0].Equals(Dns.GetHostName().Split('.')[0], StringComparison.OrdinalIgnoreCase));
}
