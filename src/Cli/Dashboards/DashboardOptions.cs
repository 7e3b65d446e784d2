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

/// <summary>The options <c>--ui</c> and <c>--listen</c>, and starting the dashboard server that they ask for.</summary>
internal sealed class DashboardOptions
{
    private const int DefaultPort = 7400;

    public Option<bool> Ui { get; } = new("--ui") { Description = "Open the dashboard in a browser." };

    public Option<string> Listen { get; } =
        new("--listen")
        {
            Description =
                $"Where the dashboard is served. Default: 127.0.0.1:{DefaultPort}. Any other address, such as 0.0.0.0, needs the token that is printed.",
            HelpName = "ADDRESS[:PORT]",
        };

    /// <exception cref="BadInputException">An address is given for a dashboard that was not asked for.</exception>
    public bool IsWanted(ParseResult args)
    {
        if (!args.GetValue(Ui) && args.GetValue(Listen) is not null)
            throw new BadInputException(Listen.Name, "this is the dashboard's address. Add --ui, or remove it.");

        return args.GetValue(Ui);
    }

    /// <param name="opensBrowser">Whether to start a browser, if a person is at the terminal.</param>
    /// <exception cref="BadInputException">The address cannot be listened on.</exception>
    public async Task<DashboardServer> ServeAsync(
        ParseResult args,
        IStudio dashboard,
        Terminal terminal,
        bool opensBrowser = true
    )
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
                $"this is not an IPv4 address. Write 0.0.0.0 for every network, or an address such as 127.0.0.1:{DefaultPort}."
            );
        }

        var server = await StartAsync(
            dashboard,
            given.Contains(':') ? address : new(address.Address, DefaultPort),
            Site.Dashboard,
            mayMove: !given.Contains(':')
        );
        await terminal.Error.WriteLineAsync($"dashboard: {server.Url}");
        if (opensBrowser && terminal.Screen is not null)
            OpenBrowser(server.Url);

        return server;
    }

    /// <summary>Serves the participant's page on the port after the dashboard's, or a free one. It has a token of its own.</summary>
    public async Task<DashboardServer> ServeParticipantAsync(IStudio page, DashboardServer dashboard, Terminal terminal)
    {
        var address = new IPEndPoint(dashboard.Address, dashboard.Url.Port % IPEndPoint.MaxPort + 1);
        var server = await StartAsync(page, address, Site.Participant, mayMove: true);
        await terminal.Error.WriteLineAsync($"participant's page: {server.Url}");
        return server;
    }

    private static void OpenBrowser(Uri url)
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

    /// <param name="mayMove">Whether to take a free port if this one is in use.</param>
    private async Task<DashboardServer> StartAsync(IStudio dashboard, IPEndPoint address, Site site, bool mayMove)
    {
        try
        {
            return await DashboardServer.StartAsync(dashboard, AccessPolicy.For(address), site);
        }
        catch (SocketException error) when (mayMove && error.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            return await StartAsync(dashboard, new(address.Address, port: 0), site, mayMove: false);
        }
        catch (SocketException error)
        {
            throw new BadInputException(
                $"{Listen.Name} {address}",
                error.SocketErrorCode switch
                {
                    SocketError.AddressAlreadyInUse => "this port is in use. Give another, or leave the port out.",
                    SocketError.AddressNotAvailable => "this is not an address of this PC. Give one that is, or 0.0.0.0.",
                    _ => $"the dashboard cannot listen on this address: {error.Message}. Give another.",
                }
            );
        }
    }
}
