using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace SwarmActors.Scenarios.Clusters;

/// <summary>The host and port on which a node listens, and at which the others reach it.</summary>
/// <param name="Host">An IPv4 address, or a name in lower case.</param>
public sealed record NodeAddress(string Host, int Port)
{
    public bool IsLoopback => Host == "localhost" || (IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>The address, or else what is wrong with it, as the rest of a sentence.</summary>
    public static (NodeAddress? Address, string? Fault) Parse(string text)
    {
        const string Form = "Write HOST:PORT, such as 192.168.10.2:7401.";
        if (text.Trim().Split(':') is not [var host, var digits])
            return (null, text.Contains(':') ? $"is no IPv4 address or name with a port. {Form}" : $"has no port. {Form}");

        if (
            !int.TryParse(digits, NumberStyles.Integer, CultureInfo.InvariantCulture, out var port)
            || port is < 1 or > IPEndPoint.MaxPort
        )
        {
            return (null, $"has no port from 1 to {IPEndPoint.MaxPort}. {Form}");
        }

        host = host.Trim().ToLowerInvariant();
        var isValid = host.All(letter => char.IsAsciiDigit(letter) || letter == '.')
            ? IPAddress.TryParse(host, out var address)
                && address.AddressFamily == AddressFamily.InterNetwork
                && $"{address}" == host
            : host.All(char.IsAscii) && Uri.CheckHostName(host) == UriHostNameType.Dns;
        return !isValid ? (null, $"has a host that is no IPv4 address or name. {Form}")
            : host == "0.0.0.0" ? (null, "is not an address that another node could reach. Give the PC's own.")
            : (new NodeAddress(host, port), null);
    }

    public bool IsAlike(NodeAddress other) =>
        Port == other.Port
        && (Host == other.Host || (Host, other.Host) is ("localhost", "127.0.0.1") or ("127.0.0.1", "localhost"));

    public override string ToString() => $"{Host}:{Port}";
}
