using System.Globalization;
using System.Text.RegularExpressions;
using SwarmActors.Core.Labs;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Scenarios.Labs;

/// <summary>Reads the name of a tracker: an address such as <c>vrpn://HOST</c>, or the path of a Vicon export.</summary>
public static partial class TrackerSources
{
    private const int MaxPorts = 64;

    /// <param name="rate">Frames per second, for an export that does not state them.</param>
    /// <exception cref="BadInputException">It is neither, or the export cannot be read.</exception>
    public static (TrackerSource Source, ImmutableArray<Problem> Warnings) Open(string text, double? rate = null)
    {
        var problems = new Problems();
        return Read(text, folder: "", rate, new SourceLocation(text), problems) is { } source
            ? (source, problems.InOrder())
            : throw new BadInputException(problems.InOrder());
    }

    internal static TrackerSource? Read(string text, string folder, double? rate, SourceLocation at, Problems problems)
    {
        if (!text.Contains("://", StringComparison.Ordinal))
        {
            var path = InputFile.PathIn(folder, text);
            return ViconExportReader.Read(path, rate, at, problems) is { } poses
                ? new TrackerSource(TrackerProtocol.Recording, path) { Recording = poses }
                : null;
        }

        var scheme = text[..text.IndexOf("://", StringComparison.Ordinal)];
        var known = TrackerSource.Conventions.OrderBy(entry => entry.Key).ToList();
        if (
            known.FindIndex(entry => entry.Value.Scheme.Equals(scheme, StringComparison.OrdinalIgnoreCase))
            is not (var index and >= 0)
        )
        {
            problems.Error(
                at,
                $"{scheme} is not a tracking protocol. {SpellingSuggester.Suggest(scheme, known.Select(entry => entry.Value.Scheme))}"
            );
            return null;
        }

        var (protocol, usual) = known[index];
        if (Address(text, usual.Port) is var (host, port, last) && (last == port || protocol == TrackerProtocol.ViconUdp))
            return new TrackerSource(protocol, host, port, last);
        problems.Error(
            at,
            $"this is not an address. Write {usual.Scheme}://HOST or {usual.Scheme}://HOST:PORT, with a port from 1 to 65535."
        );
        return null;
    }

    /// <summary>The parts of <c>SCHEME://HOST:PORT</c>, where the port may be a range or left out.</summary>
    internal static (string Host, int Port, int LastPort)? Address(string text, int usualPort)
    {
        var parts = AddressPattern().Match(text.Trim());
        var port = NumberIn("port") ?? usualPort;
        var last = NumberIn("last") ?? port;
        return parts.Success && port >= 1 && last >= port && last <= ushort.MaxValue && last - port < MaxPorts
            ? (parts.Groups["host"].Value, port, last)
            : null;

        int? NumberIn(string group) =>
            parts.Groups[group].Success ? int.Parse(parts.Groups[group].Value, CultureInfo.InvariantCulture) : null;
    }

    [GeneratedRegex(
        @"^[a-zA-Z-]+://(?<host>[a-zA-Z0-9._-]{1,253}|\[[0-9a-fA-F:.]+\])(:(?<port>[0-9]{1,5})(-(?<last>[0-9]{1,5}))?)?/?$"
    )]
    private static partial Regex AddressPattern();
}
