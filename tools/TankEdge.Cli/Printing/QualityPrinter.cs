using TankEdge.Analysis.Reports;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Cli.Printing;

/// <summary>Prints what a run did to the water: at the overflows, at the plant and in the river.</summary>
internal static class QualityPrinter
{
    private const string AboutCriteria =
        "Days is the time spent spilling. The 12/24 count takes a spill's first 12 hours as one, "
        + "and each further 24 hours with a spill as one more. "
        + "COD is chemical oxygen demand, and TKN is Kjeldahl nitrogen. "
        + "An index is a weighted sum of the pollutant loads. "
        + "Limits are in mg/L, and 1 h marks the highest concentration that lasts a whole hour.";

    private static readonly (string Name, Func<DischargeResult, string> Cell)[] Criteria =
    [
        ("Events", at => $"{at.Events:N0}"),
        ("12/24 count", at => $"{at.CountedSpills:N0}"),
        ("Days", at => $"{at.Days:N2}"),
        ("COD kg", at => $"{at.LoadsKg.Cod:N0}"),
        ("TKN kg", at => $"{at.LoadsKg.Tkn:N0}"),
        ("Index kg/d", at => $"{at.QualityIndexKgPerDay:N0}"),
        ("Days TKN > 5", at => $"{at.ExceedanceDays.Tkn:N2}"),
        ("1 h TKN mg/L", at => $"{at.HourlyPeakMgL.Tkn:N1}"),
    ];

    private static readonly (string Name, Func<QualityResult, string> Cell)[] Outcomes =
    [
        ("Effluent index kg/d", run => $"{run.Plant?.QualityIndexKgPerDay:N0}"),
        ("Time over the ammonium limit", run => $"{run.Plant?.ViolationShares["S_NH"]:P1}"),
        ("Time over the nitrogen limit", run => $"{run.Plant?.ViolationShares["TN"]:P1}"),
        ("Time over the solids limit", run => $"{run.Plant?.ViolationShares["TSS"]:P1}"),
        ("River oxygen minimum mg/L", run => $"{run.River?.OxygenMin.MgL:N2}"),
        ("River ammonium peak mg/L", run => $"{run.River?.AmmoniumPeak.MgL:N2}"),
    ];

    public static IEnumerable<ReportBlock> Blocks(QualityResult quality)
    {
        static string[] Row(string name, DischargeResult at) =>
            [name, .. Criteria.Select(criterion => criterion.Cell(at))];
        List<string[]> rows =
        [
            .. quality.Locations.Select(at => Row(at.Key, at.Value)),
            Row("all overflows", quality.Overflow),
        ];
        if (quality.StormwaterWorks is { } works)
            rows.Add(Row("stormwater works", works.Clarified));
        yield return new ReportTable(
            "Pollution criteria",
            ["Discharge", .. Criteria.Select(criterion => criterion.Name)],
            rows
        )
        {
            Note = AboutCriteria,
        };
        foreach (ReportBlock block in quality.Plant is { } plant ? Blocks(plant) : [])
            yield return block;
        if (quality.River is { } river)
        {
            static string At(RiverExtreme worst) =>
                $"{worst.MgL:0.###} mg/L in {worst.Reach} at {worst.Time:yyyy-MM-dd HH:mm}";
            yield return new ReportParagraph($"River: oxygen down to {At(river.OxygenMin)}.");
            yield return new ReportParagraph(
                $"Ammonium up to {At(river.AmmoniumPeak)}; free ammonia up to {At(river.FreeAmmoniaPeak)}."
            );
        }

        (double water, double cod, double nitrogen) = quality.BalanceErrors;
        yield return new ReportParagraph(
            $"Balance errors of the whole system: water {water:0.0e0}, COD {cod:0.0e0}, nitrogen {nitrogen:0.0e0}."
        );
    }

    public static void Print(Terminal terminal, PlantResult plant) => terminal.Print(Blocks(plant));

    public static ReportTable SideBySide(IReadOnlyList<(string Name, QualityResult Quality)> runs) =>
        new(
            "Pollution criteria",
            ["Quality", .. runs.Select(run => run.Name)],
            [
                .. Criteria.Select(criterion =>
                    (string[])
                        [$"Overflows: {criterion.Name}", .. runs.Select(run => criterion.Cell(run.Quality.Overflow))]
                ),
                .. Outcomes
                    .Where(outcome => outcome.Cell(runs[0].Quality) != "")
                    .Select(outcome => (string[])[outcome.Name, .. runs.Select(run => outcome.Cell(run.Quality))]),
            ]
        )
        {
            Note = AboutCriteria,
        };

    private static ReportBlock[] Blocks(PlantResult plant) =>
        [
            new ReportTable(
                "Treatment plant",
                ["Effluent", "Mean mg/L", "Time above its limit"],
                [
                    .. ((string[])["S_NH", "S_NO", "TKN", "TN", "TSS", "COD", "BOD5"]).Select(name =>
                        (string[])
                            [
                                name,
                                $"{plant.Effluent[name]:N3}",
                                plant.ViolationShares.TryGetValue(name, out double share) ? $"{share:P1}" : "",
                            ]
                    ),
                ]
            )
            {
                Note =
                    "S_NH is ammonium, S_NO nitrate and nitrite, TN total nitrogen, TSS suspended solids, "
                    + "and BOD5 the oxygen demand in five days.",
            },
            new ReportParagraph(
                $"Each day: {plant.EffluentM3PerDay:N0} m³, quality index {plant.QualityIndexKgPerDay:N0} kg, "
                    + $"sludge {plant.SludgeKgPerDay:N0} kg, "
                    + $"energy {plant.AerationKwhPerDay + plant.PumpingKwhPerDay + plant.MixingKwhPerDay:N0} kWh."
            ),
        ];
}
