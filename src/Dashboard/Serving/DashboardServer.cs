using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SwarmActors.Core.Viewing;
using SwarmActors.Supervisors.Hosting;

namespace SwarmActors.Dashboard.Serving;

/// <summary>Serves the page's embedded files, and a WebSocket for each open page.</summary>
public sealed class DashboardServer : IAsyncDisposable
{
    private const int MaxViewers = 16;

    private static readonly FileExtensionContentTypeProvider ContentTypes = new();
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _closing = new();
    private readonly WebApplication _app;
    private readonly IStudio _dashboard;
    private readonly AccessPolicy _access;
    private readonly Site _site;
    private int _viewers;

    private DashboardServer(IStudio dashboard, AccessPolicy access, Site site)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CallerOwnedLifetime>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = 0;
                kestrel.Listen(access.Address);
            });
        _dashboard = dashboard;
        _access = access;
        _site = site;
        _app = builder.Build();
        _app.UseWebSockets().Run(ServeAsync);
    }

    public IPAddress Address => _access.Address.Address;

    /// <summary>What to open, with the token if there is one.</summary>
    public Uri Url =>
        new UriBuilder(_app.Urls.Single())
        {
            Host = _access.Address.Address.Equals(IPAddress.Any) ? Dns.GetHostName() : $"{_access.Address.Address}",
            Query = _access.Token is null ? "" : $"token={_access.Token}",
        }.Uri;

    /// <exception cref="SocketException">The address cannot be listened on.</exception>
    public static async Task<DashboardServer> StartAsync(IStudio dashboard, AccessPolicy access, Site? site = null)
    {
        var server = new DashboardServer(dashboard, access, site ?? Site.Dashboard);
        try
        {
            await server._app.StartAsync();
            return server;
        }
        catch (Exception error) when (error.GetBaseException() is SocketException cause)
        {
            await server._app.DisposeAsync();
            throw new SocketException((int)cause.SocketErrorCode);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        using var timeout = new CancellationTokenSource(ShutdownTimeout);
        await _app.StopAsync(timeout.Token);
        await _app.DisposeAsync();
        _closing.Dispose();
    }

    private static Task RefuseAsync(HttpResponse response, int status, string reason)
    {
        response.StatusCode = status;
        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync(reason);
    }

    private static async Task SendFileAsync(HttpResponse response, string? name)
    {
        await using var file = name is null ? null : typeof(DashboardServer).Assembly.GetManifestResourceStream(name);
        if (file is null || !ContentTypes.TryGetContentType(name!, out var type))
        {
            await RefuseAsync(response, StatusCodes.Status404NotFound, "There is no such page.");
            return;
        }

        response.ContentType = $"{type}; charset=utf-8";
        await file.CopyToAsync(response.Body);
    }

    private Task ServeAsync(HttpContext http)
    {
        var request = http.Request;
        var response = http.Response;
        var cookie = $"swarm-{http.Connection.LocalPort}";
        response.Headers.ContentSecurityPolicy =
            "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "no-referrer";
        string? token = request.Query["token"];
        if (
            _access.Refusal(
                request.Host.Host,
                (request.Headers.Origin, $"http://{request.Host}"),
                token ?? request.Cookies[cookie]
            ) is
            { } refusal
        )
        {
            return RefuseAsync(response, StatusCodes.Status403Forbidden, refusal);
        }

        if (token is not null && _access.Token is not null)
            response.Cookies.Append(cookie, token, new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Strict });

        return http.WebSockets.IsWebSocketRequest && request.Path == "/socket"
            ? ConnectAsync(http)
            : SendFileAsync(response, _site.FileAt(request.Path.Value));
    }

    private async Task ConnectAsync(HttpContext http)
    {
        try
        {
            if (Interlocked.Increment(ref _viewers) > MaxViewers)
            {
                await RefuseAsync(
                    http.Response,
                    StatusCodes.Status503ServiceUnavailable,
                    $"{MaxViewers} pages are open already."
                );
                return;
            }

            using var socket = await http.WebSockets.AcceptWebSocketAsync();
            using var viewer = _dashboard.Admit();
            await new PageConnection(socket, viewer, _site.MaxMessageBytes, TimeProvider.System).RunAsync(_closing.Token);
        }
        finally
        {
            Interlocked.Decrement(ref _viewers);
        }
    }
}
