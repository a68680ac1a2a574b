using TankEdge.Analysis.Reports;
using TankEdge.Core;
using TankEdge.Simulation.Faults;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli.Printing;

/// <summary>What runs under faults have shown, for the terminal and for a report.</summary>
internal static class FaultPrinter
{
    private const int ViolationsShown = 10;

    public static IEnumerable<ReportBlock> Of(CampaignResult result)
    {
        yield return new ReportTable(
            "Faults",
            ["Fault", "Injected"],
            [.. result.Faults.Select(kind => (string[])[kind.Key, $"{kind.Value:N0}"])]
        );
        foreach (Violation violation in result.Violations.Take(ViolationsShown))
        {
            string where = violation.Tank is null ? "" : $" at {violation.Tank}, {violation.Time}";
            yield return new ReportParagraph(
                $"Seed {violation.Seed} breaks promise {(int)violation.Promise} "
                    + $"({Names.Of(violation.Promise)}){where}. "
                    + $"{violation.What} To see it again: --seed {violation.Seed} --runs 1"
            );
            if (violation.Timeline.Count > 0)
            {
                yield return new ReportTable(
                    $"Seed {violation.Seed}",
                    ["What led to it"],
                    [.. violation.Timeline.Select(line => (string[])[line])]
                )
                {
                    HoldsWords = true,
                };
            }
        }

        AloneResult alone = result.Alone;
        yield return new ReportParagraph(
            $"Without a link, {alone.Days} days spill {alone.OverflowM3:N0} m³, and under fixed throttles "
                + $"{alone.StaticOverflowM3:N0} m³. "
                + $"Single storms that spill more without it: {alone.StormsWorse} of {alone.StormsCompared}."
        );
        yield return new ReportParagraph(
            $"{result.Runs:N0} runs, {result.FaultsInjected:N0} faults, {result.Violations.Count:N0} violations.",
            IsHeadline: true
        );
    }

    public static ReportBlock[] Of(IReadOnlyList<FaultEffect> effects) => [EffectsOf(effects), TimelinessOf(effects)];

    private static ReportTable TimelinessOf(IReadOnlyList<FaultEffect> effects) =>
        new(
            "Wrong levels that were alarmed in time, of those that mattered",
            ["Fault", "As wired", "By its name", "Without meters", "By its name"],
            [
                .. from effect in effects
                where effect.Timeliness is not null
                select (string[])
                    [effect.Fault, .. CellsOf(effect.Timeliness), .. CellsOf(effect.TimelinessWithoutMeter)],
            ]
        );

    private static string[] CellsOf(Timeliness? timing) =>
        [$"{timing?.InTime} of {timing?.Mattered}", $"{timing?.NamedInTime}"];

    private static ReportTable EffectsOf(IReadOnlyList<FaultEffect> effects) =>
        new(
            "Each kind of fault alone",
            ["Fault", "Extra overflow m³", "Share", "Worst m³", "Noticed", "After min", "Alarm"],
            [
                .. effects.Select(effect =>
                    (string[])
                        [
                            effect.Fault,
                            $"{(long)Math.Round(effect.ExtraOverflowM3):N0}",
                            $"{(long)Math.Round(effect.ExtraOverflow * 1000) / 1000.0:P1}",
                            $"{(long)Math.Round(effect.WorstExtraOverflowM3):N0}",
                            $"{effect.Noticed} of {effect.Runs}",
                            $"{effect.AlarmAfterS / 60:0}",
                            effect.Alarm ?? "",
                        ]
                ),
            ]
        );

    /// <summary>One seed's faults, and charts of its day.</summary>
    public static IReadOnlyList<ReportBlock> DayOf(Scenario scenario, long seed)
    {
        RunCourse course = new(FaultCampaign.DayOf(scenario, seed));
        IReadOnlyList<string> faults = FaultCampaign.Show(scenario, seed, course.Note);
        return
        [
            new ReportHeading($"The day of seed {seed}", StartsPage: true),
            new ReportListing("Its faults", string.Join('\n', faults)),
            .. CourseCharts.Of([(Strategy.NameOf(scenario), course)], null),
        ];
    }
}
