using System.Net;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Viewing;
using SwarmActors.Dashboard.Live;
using SwarmActors.Dashboard.Serving;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Tests.Labs;

namespace SwarmActors.Tests.Dashboards;

/// <summary>The server's access control, and its limits on a page that misbehaves.</summary>
public sealed class ServerTests
{
    private const string Stop = """{"do": "stop"}""";

    private readonly LiveDashboard _dashboard = new(TimeProvider.System);

    [Theory]
    [InlineData("127.0.0.1", false)]
    [InlineData("127.8.9.1", false)]
    [InlineData("0.0.0.0", true)]
    [InlineData("10.1.2.3", true)]
    public void Every_address_but_loopback_gets_a_token_of_its_own(string address, bool hasToken)
    {
        var first = AccessPolicy.For(IPEndPoint.Parse(address));
        var second = AccessPolicy.For(IPEndPoint.Parse(address));

        Assert.Equal((hasToken, hasToken), (first.Token?.Length == 32, first.Token != second.Token));
    }

    [Theory]
    [InlineData("Origin", "http://evil.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Host", "evil.example")]
    [InlineData("Host", "localhost.evil.example")]
    public async Task Another_origin_or_host_gets_neither_the_page_nor_the_socket(string header, string value)
    {
        await using var server = await ServeAsync();

        Assert.Equal(HttpStatusCode.Forbidden, (await GetAsync(server.Url, (header, value))).StatusCode);
        await Assert.ThrowsAsync<WebSocketException>(() => ConnectAsync(server, (header, value)));
        Assert.Equal(HttpStatusCode.OK, (await GetAsync(server.Url)).StatusCode);
    }

    [Fact]
    public async Task The_roadmap_is_sent_again_after_a_reset()
    {
        var scenario = TestEngine.Load("roadmap");
        using var viewer = _dashboard.Admit();
        for (var run = 0; run < 2; run++)
        {
            _dashboard.Open(scenario, new DashboardPermissions(BehaviourCatalogue.BuiltIn));
            await Wait.UntilAsync(() => viewer.Update().Messages("roadmap").Any());
        }
    }

    [Fact]
    public async Task Without_the_token_nothing_is_served_and_with_it_a_cookie_lets_the_page_in()
    {
        await using var server = await ServeAsync(token: "secret");

        foreach (var path in new[] { "/", "/main.js", "/?token=", "/?token=secre" })
            Assert.Equal(HttpStatusCode.Forbidden, (await GetAsync(new Uri(server.Url, path))).StatusCode);

        await Assert.ThrowsAsync<WebSocketException>(() => ConnectAsync(server));
        var cookie = (await GetAsync(server.Url)).Headers.GetValues("Set-Cookie").Single();
        Assert.Matches("samesite=strict; httponly", cookie);
        await Assert.ThrowsAsync<WebSocketException>(() =>
            ConnectAsync(server, ("Cookie", cookie.Split(';')[0]), ("Origin", "http://evil.example"))
        );
        using var page = await ConnectAsync(server, ("Cookie", cookie.Split(';')[0]));
        await SendAsync(page, Stop);
        await Wait.UntilAsync(() => _dashboard.IsHalted);
    }

    [Fact]
    public async Task Only_the_pages_own_files_are_served_and_it_may_load_nothing_else()
    {
        await using var server = await ServeAsync();

        Assert.StartsWith(
            "default-src 'self'; frame-ancestors 'none'",
            (await GetAsync(server.Url)).Headers.GetValues("Content-Security-Policy").Single()
        );
        Assert.Equal(HttpStatusCode.NotFound, (await GetAsync(new Uri(server.Url, "/..%2fswarm.deps.json"))).StatusCode);
    }

    [Theory]
    [InlineData(2049, 1, WebSocketCloseStatus.MessageTooBig)]
    [InlineData(0, 100 * PageConnection.MaxMessagesPerSecond, WebSocketCloseStatus.PolicyViolation)]
    public async Task A_page_that_sends_too_much_is_closed(int length, int count, WebSocketCloseStatus status)
    {
        await using var server = await ServeAsync();
        using var page = await ConnectAsync(server);
        var closed = DrainAsync(page);

        for (var sent = 0; sent < count && !closed.IsCompleted; sent++)
            await Task.WhenAny(SendAsync(page, length == 0 ? "" : Stop.PadRight(length)));

        await closed.WaitAsync(TestEngine.Timeout);
        Assert.Equal((status, false), (page.CloseStatus, _dashboard.IsHalted));
    }

    [Fact]
    public async Task A_page_that_reads_nothing_is_sent_two_updates_and_the_run_goes_on_without_it()
    {
        var counter = new CountingDashboard(_dashboard);
        var scenario = TestEngine.Load("head-on");
        _dashboard.Open(scenario, new DashboardPermissions(BehaviourCatalogue.BuiltIn));
        await using var server = await DashboardServer.StartAsync(
            counter,
            new AccessPolicy(new(IPAddress.Loopback, 0), Token: null)
        );
        using var page = await ConnectAsync(server);
        await Wait.UntilAsync(() => counter.Ticks.Count == 2);

        var run = await TestEngine.RunAsync(scenario, new RunOptions { Console = _dashboard });
        await SendAsync(page, "");

        await Wait.UntilAsync(() => counter.Ticks.Count == 3);
        Assert.Equal([0, 0, run.Tally.Ticks], counter.Ticks);
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("[]")]
    [InlineData("""{"do": null}""")]
    [InlineData("""{"do": "drive", "point": [1]}""")]
    [InlineData("""{"do": "drive", "point": null}""")]
    [InlineData("""{"do": "fault", "fault": 99}""")]
    [InlineData("""{"do": "tune", "name": "seek", "key": "slow_within", "value": -1}""")]
    [InlineData("""{"do": "switch", "name": "nonsense"}""")]
    [InlineData("""{"do": "open", "name": "../../secret.yaml"}""")]
    public void An_invalid_request_gets_a_notice_and_has_no_effect(string message)
    {
        _dashboard.Open(
            TestEngine.Load("head-on"),
            new DashboardPermissions(BehaviourCatalogue.BuiltIn) { AllowsRunControl = true }
        );
        _dashboard.NewRunRequested += () => Assert.Fail("it was replaced");
        using var viewer = _dashboard.Admit();

        viewer.Hear(message);

        Assert.DoesNotContain("not ready", Assert.Single(Notices(viewer)));
    }

    [Fact]
    public void Arming_does_not_release_a_stop_that_was_pressed_during_the_confirmation()
    {
        _dashboard.Open(TestEngine.Load("head-on"), new DashboardPermissions(BehaviourCatalogue.BuiltIn));
        using IViewer first = _dashboard.Admit(),
            second = _dashboard.Admit();

        first.Hear(Stop);
        second.Hear(Stop);
        first.Hear("""{"do": "arm", "index": 1}""");
        Assert.True(_dashboard.IsHalted);
        first.Hear("""{"do": "arm", "index": 2}""");

        Assert.Equal(
            (false, "The stop was pressed again. Arm once more if you mean it."),
            (_dashboard.IsHalted, Notices(first).Single())
        );
    }

    [Fact]
    public async Task In_a_lab_the_stop_goes_straight_to_the_radio_and_acts_on_real_bodies_are_refused()
    {
        var lab = new VirtualTimeLab(TestEngine.Load("head-on", "obstacles=[{name: table, at: [2.5, 0], radius: 0.2}]"));
        var trial = Core.Acts.Spares.WithSpares(lab.Prepare());
        _dashboard.Attach(lab.HardwareInterface);
        _dashboard.Open(trial, new DashboardPermissions(BehaviourCatalogue.BuiltIn) { AllowsFaults = false });
        using var viewer = _dashboard.Admit();
        string[] refused =
        [
            """{"do": "pause"}""",
            """{"do": "fault"}""",
            """{"do": "drive", "point": [1, 0]}""",
            """{"do": "remove", "car": 0}""",
            """{"do": "obstacle", "point": [-2.5, 0]}""",
        ];
        lab.At(1.5, () => Array.ForEach(refused, viewer.Hear));
        lab.At(2.003, () => viewer.Hear(Stop));
        lab.At(2.3, lab.HardwareInterface.Disarm);
        lab.At(2.5, () => viewer.Hear("""{"do": "arm", "index": 1}"""));
        lab.At(3, () => viewer.Hear("""{"do": "arm", "index": 2}"""));

        var run = await TestEngine.RunAsync(trial, lab.Options(trial) with { Console = _dashboard });

        Expect.AtMost(0.05, lab.BrakesAfter(2.003, car: 0));
        Assert.True(lab.StandsBetween(2.06, 3, car: 0));
        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, run.Tally.Acts));
        Assert.Matches(
            "^Only a simulation.*--inject-faults.* wheelchair is real. red is real. With real cars, table.*pressed again.*$",
            string.Join(' ', Notices(viewer))
        );
    }

    [Theory]
    [InlineData("--ui --listen nowhere", "not an IPv4 address")]
    [InlineData("--ui --listen 7400", "not an IPv4 address")]
    [InlineData("--listen 127.0.0.1", "Add --ui")]
    [InlineData("--ui --listen BUSY", "this port is in use")]
    public async Task A_bad_address_is_named(string options, string message)
    {
        await using var busy = await ServeAsync();

        var result = await Tool.RunAsync([
            "run",
            "head-on",
            "--no-record",
            .. options.Replace("BUSY", busy.Url.Authority).Split(' '),
        ]);

        Assert.Contains(message, result.Error);
        Assert.Equal(2, result.Status);
    }

    private static List<string> Notices(IViewer viewer) =>
        [.. viewer.Update().Messages("notice").Select(notice => (string)notice["text"]!)];

    private static async Task<HttpResponseMessage> GetAsync(Uri url, params (string Name, string Value)[] headers)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Array.ForEach(headers, header => client.DefaultRequestHeaders.Add(header.Name, header.Value));
        return await client.GetAsync(url);
    }

    private static async Task<ClientWebSocket> ConnectAsync(DashboardServer server, params (string Name, string Value)[] headers)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        Array.ForEach(headers, header => socket.Options.SetRequestHeader(header.Name, header.Value));
        await socket.ConnectAsync(new Uri($"ws://{server.Url.Authority}/socket"), CancellationToken.None);
        return socket;
    }

    private static Task SendAsync(WebSocket page, string text) =>
        page.SendAsync(Encoding.UTF8.GetBytes(text), WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);

    private static async Task DrainAsync(WebSocket page)
    {
        while (page.CloseStatus is null)
            await page.ReceiveAsync(new byte[4096], CancellationToken.None);
    }

    private Task<DashboardServer> ServeAsync(string? token = null) =>
        DashboardServer.StartAsync(_dashboard, new AccessPolicy(new(IPAddress.Loopback, 0), token));

    /// <summary>Records the tick of each update that is built.</summary>
    private sealed class CountingDashboard(IStudio dashboard) : IStudio, IViewer
    {
        private readonly IViewer _viewer = dashboard.Admit();

        public ImmutableList<int> Ticks { get; private set; } = [];

        public IViewer Admit() => this;

        public void Hear(string message) => _viewer.Hear(message);

        public IReadOnlyList<byte[]> Update()
        {
            var update = _viewer.Update();
            Ticks = Ticks.AddRange(update.Messages("status").Select(status => (int)status["tick"]!));
            return update;
        }

        public void Dispose() => _viewer.Dispose();
    }
}

internal static class ViewerUpdateExtensions
{
    public static IEnumerable<JsonNode> Messages(this IReadOnlyList<byte[]> update, string type) =>
        update
            .Where(packet => packet[0] == '{')
            .Select(packet => JsonNode.Parse(packet)!)
            .Where(message => (string)message["type"]! == type);
}
