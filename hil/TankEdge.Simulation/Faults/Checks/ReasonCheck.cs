using TankEdge.Core.Records;
using TankEdge.Edge.Traces;
using TankEdge.Simulation.Faults.Parts;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// Every recorded output has a sentence for its reason, and what reached the disk replays to the same outputs.
/// </summary>
internal sealed class ReasonCheck : ICheck
{
    private readonly FaultRun run;
    private readonly FaultyEdge edge;

    public ReasonCheck(FaultRun run, FaultyEdge edge)
    {
        this.run = run;
        this.edge = edge;
        edge.Journal.Appended += record =>
        {
            if (record.Kind is RecordKind.Sample or RecordKind.Decision && !IsReadable(record.Text))
                run.Break(Promise.Reasons, edge, $"An output's reason is '{record.Text}'.");
        };
    }

    public void AtEnd()
    {
        if (!run.Replays(edge))
            return;
        TracePlayer player = new(edge.Site.Site.Control);
        foreach (
            ReplayedCycle cycle in edge.Journal.Traces.SelectMany(player.Play).Where(cycle => !cycle.Matches).Take(1)
        )
        {
            run.Break(
                Promise.Reasons,
                edge,
                FormattableString.Invariant(
                    $"The cycle of {cycle.Utc:s} was {cycle.RecordedMode} at {cycle.RecordedOpening}, "
                ) + FormattableString.Invariant($"and replays as {cycle.Replayed.Mode} at {cycle.Replayed.Opening}.")
            );
        }
    }

    private static bool IsReadable(string text) =>
        text.Contains(' ', StringComparison.Ordinal)
        && text.EndsWith('.')
        && !text.Contains("NaN", StringComparison.Ordinal)
        && !text.Contains("Infinity", StringComparison.Ordinal);
}
