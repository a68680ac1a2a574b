using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Simulation.Faults.Parts;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// An edge lets go of a record only when the coordinator's disk has it, or when it is evicted, which raises an alarm.
/// After some hours of peace the history holds every record, once.
/// </summary>
internal sealed class RecordCheck : ICheck
{
    private readonly FaultRun run;
    private readonly FaultyEdge edge;
    private int verified;
    private int evicted;
    private bool isAlarmed;
    private double alarmDueS = double.PositiveInfinity;
    private double troubledAtS;

    public RecordCheck(FaultRun run, FaultyEdge edge)
    {
        this.run = run;
        this.edge = edge;
        edge.Journal.Appended += record =>
        {
            if (record.Kind == RecordKind.Alarm && record.Subject == Names.Of(AlarmKind.RecordsLost))
                isAlarmed = record.State != Names.Of(AlarmState.Normal);
        };
    }

    public void AtCycle()
    {
        troubledAtS = edge.Faults.All.Count + run.Central.All.Count > 0 || !run.HasCoordinator ? run.NowS : troubledAtS;
        for (
            long first = edge.Journal.Unconfirmed?.Records[0].Number ?? (edge.Journal.Stored.Count + 1);
            verified + 1 < first;
            verified++
        )
        {
            JournalRecord record = edge.Journal.Stored[verified];
            if (
                !edge.Journal.Evicted.Contains(record.Number)
                && !run.Disk.Undone.Contains((edge.Id, record.Epoch, record.Number))
                && !IsFiled(record)
            )
            {
                run.Break(
                    Promise.Records,
                    edge,
                    $"Record {record.Number} was confirmed, but is not on the coordinator's disk."
                );
            }
        }

        if (edge.Journal.Evicted.Count > evicted)
        {
            evicted = edge.Journal.Evicted.Count;
            alarmDueS = Math.Min(alarmDueS, run.NowS + (2 * run.CycleS));
        }
        alarmDueS = isAlarmed ? double.PositiveInfinity : alarmDueS;
        if (edge.Node is not null && run.NowS > Math.Max(alarmDueS, edge.BootedAtS + (2 * run.CycleS)))
            run.Break(Promise.Records, edge, $"{evicted} records were evicted without an alarm.");
    }

    public void AtEnd()
    {
        // What was written in the last batches may still be on its way.
        double allowanceS = (2 * edge.Settings.BatchS) + (10 * run.CycleS);
        int waiting = edge.Journal.Stored.Count - verified;
        if (
            run.NowS - troubledAtS > 3 * 3600
            && waiting > 20 + (allowanceS / Math.Max(edge.Settings.SampleEveryS, run.CycleS))
        )
        {
            run.Break(
                Promise.Records,
                edge,
                $"{waiting} records have not reached the coordinator, hours after the last fault."
            );
        }

        if (
            run
                .Disk.Records.Where(entry => entry.Key.TankId == edge.Id)
                .CountBy(entry => entry.Key.Number)
                .FirstOrDefault(number => number.Value > 1) is
            { Value: > 1 } twice
        )
        {
            run.Break(Promise.Records, edge, $"Record {twice.Key} is in the history {twice.Value} times.");
        }
    }

    private bool IsFiled(JournalRecord record) =>
        run.Disk.Records.GetValueOrDefault((edge.Id, record.Epoch, record.Number)) is { } filed
        && (filed.Dating is null ? filed : filed with { Utc = record.Utc, Dating = null }) == record;
}
