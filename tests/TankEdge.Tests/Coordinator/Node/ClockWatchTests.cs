using TankEdge.Coordinator.Node;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Records;
using TankEdge.Core.Time;

namespace TankEdge.Tests.Coordinator.Node;

public sealed class ClockWatchTests
{
    private const double Day = 86400;
    private static readonly DateTime Truth = new(2026, 6, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly ClockWatch watch = new();
    private readonly TankContact[] tanks = [.. Astlingen.Under("equal-filling").Network.Tanks.Select(Contact)];
    private int nowS = 100;

    [Theory]
    [InlineData(0, new[] { 0.0, 60 }, null, null)]
    [InlineData(0, new[] { -30 * Day, 0 }, "at T1 (30 days behind).", Dating.Corrected)]
    [InlineData(0, new[] { -30 * Day, -30 * Day, 0 }, "at T1 (30 days behind), T2 (30 days behind).", Dating.Corrected)]
    [InlineData(0, new[] { 600.0 }, "at T1 (10 min ahead), unless the coordinator's is.", Dating.Doubted)]
    [InlineData(0, new[] { -56 * 365 * Day }, "at T1", Dating.Corrected)]
    [InlineData(365 * Day, new[] { 0.0, 0 }, "at the coordinator (365 days ahead).", Dating.Doubted)]
    public void A_record_is_moved_only_to_a_time_that_two_machines_agree_on(double ownS, double[] aheadS, string? alarm, Dating? dating)
    {
        Pass(ownS, aheadS);
        Assert.Contains(alarm ?? "none", watch.Alarm ?? "none", StringComparison.Ordinal);
        JournalRecord filed = Filed(aheadS[0]);
        Assert.Equal((dating, Truth.AddSeconds(dating == Dating.Corrected ? 0 : aheadS[0])), (filed.Dating, filed.Utc));
    }

    [Fact]
    public void The_coordinator_keeps_the_agreed_time_through_a_jump_of_its_own_clock()
    {
        Pass(0, 0);
        Pass(365 * Day, 0);
        Assert.Contains("at the coordinator (365 days ahead).", watch.Alarm, StringComparison.Ordinal);
        Assert.Equal((null, Truth), (Filed(0).Dating, Filed(0).Utc));
        Assert.Equal(Truth, watch.Dated(Filed(0) with { Utc = Truth.AddDays(365) }).Utc);
        Pass(0, 0);
        Assert.Null(watch.Alarm);
    }

    [Fact]
    public void What_a_box_recorded_before_its_time_server_answered_is_put_right()
    {
        Pass(0, 0);
        Assert.Equal((Dating.Corrected, Truth), (Filed(-30 * Day).Dating, Filed(-30 * Day).Utc));
    }

    private static TankContact Contact(NetworkNode node, int index) => new(node, index);

    // What the first tank recorded as it booted, by a clock that was so far ahead.
    private JournalRecord Filed(double aheadS) =>
        watch.Dated([new JournalRecord { Kind = RecordKind.Sample, Epoch = 9, UptimeS = 0, Utc = Truth.AddSeconds(aheadS) }], tanks[0].Boot)[0];

    private void Pass(double ownS, params double[] aheadS)
    {
        for (int round = 0; round < 2; round++, nowS += 10)
        {
            foreach ((TankContact tank, double offS) in tanks.Zip(aheadS))
            {
                tank.Hear(
                    new TankReport { TankId = tank.Node.Id, Boot = 9, Number = nowS, UptimeS = nowS, Utc = Truth.AddSeconds(nowS + offS), Mode = Mode.Autonomous, Reason = "" },
                    nowS
                );
            }

            watch.Look(tanks, new Moment(nowS, Truth.AddSeconds(nowS + ownS)));
        }
    }
}
