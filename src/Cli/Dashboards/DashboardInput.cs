using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Viewing;
using SwarmActors.Dashboard.Serving;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Cli.Dashboards;

/// <summary>The parts of a command line that ask for the dashboard, and say where.</summary>
internal sealed class DashboardInput
{
    private const int UsualPort = 7400;

    public Option<bool> Ui { get; } = new("--ui") { Description = "Open the dashboard in a browser." };

    public Option<string> Listen { get; } =
        new("--listen")
        {
            Description =
                $"Where the dashboard is served. Default: 127.0.0.1:{UsualPort}. Any other address, such as 0.0.0.0, needs the token that is printed.",
            HelpName = "ADDRESS[:PORT]",
        };

    /// <exception cref="BadInputException">An address is given for a dashboard that was not asked for.</exception>
    public bool IsWanted(ParseResult args) =>
        args.GetValue(Ui)
        || (
            args.GetValue(Listen) is null
                ? false
                : throw new BadInputException(Listen.Name, "this is the dashboard's address. Add --ui, or remove it.")
        );

    /// <param name="opens">Whether to start a browser, if a person is at the terminal.</param>
    /// <exception cref="BadInputException">The address cannot be listened on.</exception>
    public async Task<DashboardServer> ServeAsync(ParseResult args, IStudio studio, Terminal terminal, bool opens = true)
    {
        var given = args.GetValue(Listen) ?? "127.0.0.1";
        if (
            !IPEndPoint.TryParse(given.Replace("localhost", "127.0.0.1", StringComparison.OrdinalIgnoreCase), out var address)
            || address.AddressFamily != AddressFamily.InterNetwork
            || given.Split(':')[0].Count('.') is 1 or 2
            || given.All(char.IsAsciiDigit)
        )
        {
            throw new BadInputException(
                $"{Listen.Name} {given}",
                $"this is no IPv4 address. Write 0.0.0.0 for every network, or such as 127.0.0.1:{UsualPort}."
            );
        }

        var server = await StartAsync(studio, address, isPortGiven: given.Contains(':'));
        await terminal.Error.WriteLineAsync($"dashboard: {server.Url}");
        if (opens && terminal.Screen is not null)
            Browse(server.Url);

        return server;
    }

    private static void Browse(Uri url)
    {
        // Without a desktop, the opener would start a text browser in the terminal that shows the run.
        if (
            OperatingSystem.IsLinux()
            && Environment.GetEnvironmentVariable("DISPLAY") is null
            && Environment.GetEnvironmentVariable("WAYLAND_DISPLAY") is null
        )
        {
            return;
        }

        try
        {
            Process.Start(new ProcessStartInfo($"{url}") { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            // The address has been printed.
        }
    }

    private async Task<DashboardServer> StartAsync(IStudio studio, IPEndPoint address, bool isPortGiven)
    {
        try
        {
            return await DashboardServer.StartAsync(
                studio,
                AccessPolicy.For(isPortGiven ? address : new(address.Address, UsualPort))
            );
        }
        catch (SocketException error) when (!isPortGiven && error.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            return await StartAsync(studio, address, isPortGiven: true);
        }
        catch (SocketException error)
        {
            throw new BadInputException(
                $"{Listen.Name} {address}",
                error.SocketErrorCode switch
                {
                    SocketError.AddressAlreadyInUse => "this port is in use. Give another, or leave the port out.",
                    SocketError.AddressNotAvailable => "this is not an address of this PC. Give one that is, or 0.0.0.0.",
                    _ => $"this cannot be listened on: {error.Message}. Give another.",
                }
            );
        }
    }
}
