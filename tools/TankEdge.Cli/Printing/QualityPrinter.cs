using Spectre.Console;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Cli.Printing;

/// <summary>Prints what a run did to the water: at the overflows, at the plant and in the river.</summary>
internal static class QualityPrinter
{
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
        ("Time with ammonium > 4", run => $"{run.Plant?.ViolationShares["S_NH"]:P1}"),
        ("Time with nitrogen > 18", run => $"{run.Plant?.ViolationShares["TN"]:P1}"),
        ("Time with solids > 30", run => $"{run.Plant?.ViolationShares["TSS"]:P1}"),
        ("River oxygen minimum mg/L", run => $"{run.River?.OxygenMin.MgL:N2}"),
        ("River ammonium peak mg/L", run => $"{run.River?.AmmoniumPeak.MgL:N2}"),
    ];

    public static void Print(Terminal terminal, QualityResult quality)
    {
        Table table = Terminal.NewTable(["Discharge", .. Criteria.Select(criterion => criterion.Name)]);
        void Add(string name, DischargeResult at) =>
            table.AddRow(Terminal.Cells([name, .. Criteria.Select(criterion => criterion.Cell(at))]));
        foreach ((string id, DischargeResult at) in quality.Locations)
            Add(id, at);
        Add("all overflows", quality.Overflow);
        if (quality.StormwaterWorks is { } works)
            Add("stormwater works", works.Clarified);
        terminal.Screen().Write(table);
        if (quality.Plant is { } plant)
            Print(terminal, plant);
        if (quality.River is { } river)
        {
            static string At(RiverExtreme worst) =>
                $"{worst.MgL:0.###} mg/L in {worst.Reach} at {worst.Time:yyyy-MM-dd HH:mm}";
            terminal.Output.WriteLine($"River: oxygen down to {At(river.OxygenMin)}.");
            terminal.Output.WriteLine(
                $"Ammonium up to {At(river.AmmoniumPeak)}; free ammonia up to {At(river.FreeAmmoniaPeak)}."
            );
        }

        (double water, double cod, double nitrogen) = quality.BalanceErrors;
        terminal.Output.WriteLine(
            $"Balance errors of the whole system: water {water:0.0e0}, COD {cod:0.0e0}, nitrogen {nitrogen:0.0e0}."
        );
    }

    public static void Print(Terminal terminal, PlantResult plant)
    {
        Table table = Terminal.NewTable("Effluent", "Mean mg/L", "Time above its limit");
        foreach (string name in (string[])["S_NH", "S_NO", "TKN", "TN", "TSS", "COD", "BOD5"])
        {
            table.AddRow(
                Terminal.Cells(
                    name,
                    $"{plant.Effluent[name]:N3}",
                    plant.ViolationShares.TryGetValue(name, out double share) ? $"{share:P1}" : ""
                )
            );
        }

        terminal.Screen().Write(table);
        terminal.Output.WriteLine(
            $"Each day: {plant.EffluentM3PerDay:N0} m³, quality index {plant.QualityIndexKgPerDay:N0} kg, sludge {plant.SludgeKgPerDay:N0} kg, "
                + $"energy {plant.AerationKwhPerDay + plant.PumpingKwhPerDay + plant.MixingKwhPerDay:N0} kWh."
        );
    }

    public static Table SideBySide(IReadOnlyList<(string Name, QualityResult Quality)> runs)
    {
        Table table = Terminal.NewTable(["Quality", .. runs.Select(run => run.Name)]);
        foreach ((string name, Func<DischargeResult, string> cell) in Criteria)
            table.AddRow(Terminal.Cells([$"Overflows: {name}", .. runs.Select(run => cell(run.Quality.Overflow))]));
        foreach (
            (string name, Func<QualityResult, string> cell) in Outcomes.Where(outcome =>
                outcome.Cell(runs[0].Quality) != ""
            )
        )
        {
            table.AddRow(Terminal.Cells([name, .. runs.Select(run => cell(run.Quality))]));
        }

        return table;
    }
}
