using System.CommandLine;
using System.Threading.Channels;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Tracking;
using SwarmActors.Recording.Export;
using SwarmActors.Scenarios.Labs;

namespace SwarmActors.Cli.Commands;

internal sealed class TrackCommand : Subcommand
{
    // The reads that may be queued for a slow consumer. Beyond that the oldest are dropped, so the output stays current.
    private const int MaxQueuedReads = 10_000;

    private static readonly TimeSpan SilenceTimeout = TimeSpan.FromSeconds(2);

    private readonly Argument<string> _source = new("SOURCE")
    {
        Description = "vicon-udp://HOST:PORT, vicon://HOST, vrpn://HOST, or a Vicon CSV export.",
    };
    private readonly Option<double?> _seconds = Number(
        "--seconds",
        "N",
        "Stop after this long. Default: at Ctrl-C, or the end of the export.",
        0.001,
        1e6
    );
    private readonly Option<double?> _rate = Number(
        "--rate",
        "HZ",
        "Frames per second, for a source that does not give its rate. Default: 100",
        1,
        10_000
    );
    private readonly Option<string> _up = Choice("--up", "The tracker's vertical axis. Default: z", ["y", "z"]);

    public TrackCommand(Terminal terminal)
        : base("track", "Print what a tracker sees, unfiltered, as CSV in metres and radians.", terminal) =>
        Takes(_source, _seconds, _up, _rate);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var (source, warnings) = TrackerSources.Open(args.GetRequiredValue(_source), args.GetValue(_rate));
        Terminal.Report(warnings);
        var seconds = args.GetValue(_seconds);
        using var table = new PoseCsvWriter(
            Terminal.Out,
            new Axes(source.UsualUnit, args.GetValue(_up) == "y"),
            origin: source.Recording.IsEmpty ? null : 0
        );
        if (source.Protocol != TrackerProtocol.Recording)
            return await ListenAsync(source, args.GetValue(_rate) ?? TrackerSpec.UsualRate, seconds, table, stop);

        table.Write(source.Recording.TakeWhile(pose => !(pose.Time >= seconds) && !stop.IsCancellationRequested));
        if (table.Rows == 0)
            Terminal.Warn(source.Host, "no subject is visible in any frame of this export.");
        return ExitStatus.Done;
    }

    private async Task<int> ListenAsync(
        TrackerSource source,
        double rate,
        double? seconds,
        PoseCsvWriter table,
        CancellationToken stop
    )
    {
        var reads = Channel.CreateBounded<RawPose[]>(
            new BoundedChannelOptions(MaxQueuedReads) { FullMode = BoundedChannelFullMode.DropOldest }
        );
        string? lastFault = null;
        using (new TrackerFeed(source, rate, TimeProvider.System, poses => reads.Writer.TryWrite([.. poses]), ReportOnce))
        using (var listening = CancellationTokenSource.CreateLinkedTokenSource(stop))
        using (listening.Token.Register(() => reads.Writer.TryComplete()))
        using (TimeProvider.System.CreateTimer(_ => ReportIfSilent(), null, SilenceTimeout, Timeout.InfiniteTimeSpan))
        {
            listening.CancelAfter(seconds is { } limit ? TimeSpan.FromSeconds(limit) : Timeout.InfiniteTimeSpan);
            await foreach (var poses in reads.Reader.ReadAllAsync(CancellationToken.None))
                table.Write(poses);
        }

        ReportIfSilent();
        return table.Rows > 0 ? ExitStatus.Done : ExitStatus.Failed;

        void ReportOnce(string fault)
        {
            if (Interlocked.Exchange(ref lastFault, fault) != fault)
                Terminal.ReportError("swarm track", fault);
        }

        void ReportIfSilent()
        {
            if (table.Rows == 0 && lastFault is null)
            {
                ReportOnce(
                    table.Hidden > 0
                        ? "the tracker lists its subjects, but sees none. Bring one into view."
                        : TrackerFeed.NoDataMessage(source)
                );
            }
        }
    }
}
