using SwarmActors.Dashboard.Live;
using SwarmActors.Trials.Labs;

namespace SwarmActors.Tests.Labs;

public class LabMonitorTests
{
    [Fact]
    public void A_check_that_throws_counts_as_a_failed_one()
    {
        var reading = LabMonitor.ReadOrFault(() => throw new InvalidOperationException("a bug"), LabPhase.Waiting);

        var finding = Assert.Single(reading.Findings);
        Assert.True(finding.IsFault);
        Assert.EndsWith("InvalidOperationException: a bug", finding.Text);
    }
}
