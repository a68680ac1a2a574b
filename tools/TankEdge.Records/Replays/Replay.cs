using TankEdge.Control;
using TankEdge.Core;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Edge.Traces;
using TankEdge.Files.Tables;
using TankEdge.Storage.Journal;

namespace TankEdge.Analysis.Replays;

/// <summary>How a replay compares with the record. The property names are those of the command line's JSON.</summary>
public sealed record ReplayResult(
    long Cycles,
    long DifferingCycles,
    DateTime? FirstDifference,
    double OpeningDifferenceMax,
    DateTime? From,
    DateTime? To
);

/// <summary>
/// Runs a journal's recorded inputs through a controller again. The levels stay as they were recorded.
/// </summary>
public static class Replay
{
    /// <param name="csv">If given, gets each cycle's recorded and replayed decision.</param>
    /// <exception cref="InputException">The folder holds no journal, or no trace in the period.</exception>
    public static ReplayResult Run(
        string folder,
        ControlSettings settings,
        (DateTime? From, DateTime? To) period,
        TextWriter? csv,
        ProblemList problems
    )
    {
        DateTime from = period.From ?? DateTime.MinValue;
        DateTime to = period.To ?? DateTime.MaxValue;
        using SheetWriter? sheet = csv is null
            ? null
            : new SheetWriter(csv, "time,recordedMode,recordedOpening,mode,opening,reason");
        TracePlayer player = new(settings);
        ReplayResult result = new(0, 0, null, 0, null, null);
        foreach (
            TraceBlock block in new JournalReader(folder, problems)
                .Traces()
                .Where(block => block.EndUtc >= from && block.StartUtc < to)
        )
        {
            foreach (
                ReplayedCycle cycle in Play(player, block, new Place(folder), problems)
                    .Where(cycle => cycle.Utc >= from && cycle.Utc < to)
            )
            {
                sheet?.Row(
                    cycle.Utc,
                    Names.Of(cycle.RecordedMode),
                    cycle.RecordedOpening,
                    Names.Of(cycle.Replayed.Mode),
                    cycle.Replayed.Opening,
                    cycle.Replayed.Reason.ToString()
                );
                result = new ReplayResult(
                    result.Cycles + 1,
                    result.DifferingCycles + (cycle.Matches ? 0 : 1),
                    result.FirstDifference ?? (cycle.Matches ? null : cycle.Utc),
                    Math.Max(result.OpeningDifferenceMax, Math.Abs(cycle.RecordedOpening - cycle.Replayed.Opening)),
                    result.From ?? cycle.Utc,
                    cycle.Utc
                );
            }
        }

        return result.Cycles > 0
            ? result
            : throw new InputException([
                .. problems.All,
                new Problem(
                    new Place(folder),
                    "No cycle was recorded in that period.",
                    "Check any --from and --to. "
                        + "A running edge stores its cycles with each batch, by default every 5 minutes."
                ),
            ]);
    }

    private static List<ReplayedCycle> Play(TracePlayer player, TraceBlock block, Place folder, ProblemList problems)
    {
        try
        {
            return player.Play(block);
        }
        catch (InvalidDataException error)
        {
            problems.Warn(folder, $"The cycles from {block.StartUtc:s} are left out. {error.Message}", "");
            return [];
        }
    }
}
