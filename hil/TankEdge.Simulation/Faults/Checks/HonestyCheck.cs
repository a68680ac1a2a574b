using TankEdge.Core.Records;
using TankEdge.Simulation.Faults.Parts;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// Nothing is silently wrong. A second box and a wrong clock are named, and the real box is heard again. A record is in
/// the history at its true time or is marked, and one that is not there lies in a gap that the history states.
/// </summary>
internal sealed class HonestyCheck : ICheck
{
    private const double GraceS = 1200;
    private const double WrongByS = 3600;
    private const double RefilledWithinS = 3 * 3600;

    private readonly FaultRun run;
    private readonly FaultyEdge edge;
    private readonly Dictionary<(long Epoch, double UptimeS), DateTime> sampledUtc = [];
    private double troubledAtS = double.NegativeInfinity;
    private double changedAtS;
    private (bool HasSpare, double ApartS) state;
    private bool wasDelayed;

    public HonestyCheck(FaultRun run, FaultyEdge edge)
    {
        this.run = run;
        this.edge = edge;
        edge.Journal.Appended += record =>
        {
            if (record.Kind == RecordKind.Sample)
                sampledUtc[(edge.Boot, record.UptimeS)] = run.World.Now.Utc;
        };
    }

    public void AtCycle()
    {
        if (
            edge.Faults.All.Count + run.Central.All.Count == 0
            && state == default
            && run.NowS - Math.Max(changedAtS, troubledAtS) > 3 * GraceS
        )
        {
            return;
        }
        if (run.Coordinator is null || edge.Faults.All.Concat(run.Central.All).Any(KeepsApart))
            troubledAtS = run.NowS;
        wasDelayed |= edge.Faults.All.Any(fault =>
            fault.Kind is >= FaultKind.MessageDelay and <= FaultKind.MessageReordering
        );
        (bool HasSpare, double ApartS) present = (
            edge.Faults.Has(FaultKind.SpareBox),
            (edge.Faults.SizeOf(FaultKind.ClockJump) ?? 0) - (run.Central.SizeOf(FaultKind.ClockJump) ?? 0)
        );
        changedAtS = present == state ? changedAtS : run.NowS;
        state = present;
        if (
            wasDelayed
            || run.NowS - Math.Max(changedAtS, troubledAtS) < GraceS
            || run.Coordinator?.Node is not { } coordinator
        )
        {
            return;
        }

        bool IsRaised(string name, string naming) =>
            coordinator.Alarms.Any(alarm =>
                alarm.StartsWith(name, StringComparison.Ordinal) && alarm.Contains(naming, StringComparison.Ordinal)
            );
        if (state.HasSpare && !IsRaised("id-used-twice", edge.Id))
            Break("Two boxes use this id, and no alarm names it.");
        if (!state.HasSpare && coordinator.LatestReportOf(edge.Id)?.Boot != edge.Boot)
            Break("The box that is connected is not the one that is heard.");
        if (!state.HasSpare && Math.Abs(state.ApartS) > WrongByS && !IsRaised("clock-wrong", ""))
            Break("Its clock and the coordinator's are far apart, and no alarm says so.");
    }

    public void AtEnd()
    {
        HistoryGap[] gaps = [.. run.Disk.Gaps.Where(gap => gap.TankId == edge.Id && gap.Cause != GapCause.NotRecorded)];
        List<JournalRecord> stored = edge.Journal.Stored;
        JournalRecord? Filed(JournalRecord record) =>
            run.Disk.Records.GetValueOrDefault((edge.Id, record.Epoch, record.Number));
        long evictedUpTo = edge.Journal.Evicted.DefaultIfEmpty().Max();
        for (int index = 0, last = stored.FindLastIndex(record => Filed(record) is not null); index <= last; index++)
        {
            JournalRecord record = stored[index];
            if (Filed(record) is { } filed)
            {
                CheckTime(filed);
            }
            else if (
                Filed(stored[index + 1]) is not null
                && !Array.Exists(gaps, gap => gap.Before.Number == record.Number + 1)
            )
            {
                Break($"Record {record.Number} is not in the history, which states no gap there.");
            }
            else if (record.Number > evictedUpTo && run.NowS - troubledAtS > RefilledWithinS)
            {
                Break($"Record {record.Number} is still at the edge, and the history has not been refilled with it.");
            }
        }
    }

    private static bool KeepsApart(Fault fault) =>
        fault.Kind is <= FaultKind.SecondCoordinator or FaultKind.HistoryRestored;

    // Records that waited while a clock was wrong, until its box started anew, cannot be put right.
    private void CheckTime(JournalRecord filed)
    {
        if (
            filed.Kind != RecordKind.Sample
            || wasDelayed
            || Math.Abs((filed.Utc - sampledUtc[(filed.Epoch, filed.UptimeS)]).TotalSeconds) <= WrongByS
        )
        {
            return;
        }

        if (filed.Dating == Dating.Corrected)
            Break($"Record {filed.Number} was corrected to a wrong time.");
        else if (filed.Dating is null && double.IsNegativeInfinity(troubledAtS) && !edge.HadSpare)
            Break($"Record {filed.Number} is filed at a wrong time, and is not marked.");
    }

    private void Break(string what) => run.Break(Promise.NothingSilent, edge, what);
}
