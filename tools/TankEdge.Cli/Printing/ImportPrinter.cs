using Spectre.Console;
using TankEdge.Import;
using TankEdge.Swmm.Checking;

namespace TankEdge.Cli.Printing;

/// <summary>Prints what an import wrote, what it left out, and how near it is to SWMM.</summary>
internal static class ImportPrinter
{
    private const int LocationsShownMax = 15;

    public static void Print(Terminal terminal, ImportResult result)
    {
        TextWriter output = terminal.Output;
        output.WriteLine($"Tanks: {result.Tanks}. Overflows: {result.Overflows}. Catchments: {result.Catchments}.");
        output.WriteLine($"Wrote {result.Files[0]} and {result.Files.Count - 1} files beside it.");
        output.WriteLine("\nLeft out or simplified:");
        foreach (string note in result.NotImported)
            output.WriteLine($"- {note}");
        output.WriteLine();
        if (result.Agreement is { } agreement)
            Print(terminal, agreement);
        else
            output.WriteLine(result.Unchecked);
        output.WriteLine(
            "\nNext: tankedge compare "
                + $"{ReportInputs.Quoted(result.Files[0])}{(result.RainFile is null ? " --rain FILE" : "")}"
        );
    }

    private static void Print(Terminal terminal, Agreement agreement)
    {
        terminal.Output.WriteLine(
            $"Agreement with {agreement.Report ?? "SWMM's engine"}, "
                + $"{agreement.From:yyyy-MM-dd HH:mm} to {agreement.To:yyyy-MM-dd HH:mm}, under the model's own rules:"
        );
        (string Name, VolumeAgreement Volume)[] totals =
        [
            ("Inflow", agreement.Inflow),
            ("Overflow", agreement.Overflow),
            ("Treated", agreement.Treated),
        ];
        PrintTable(
            terminal,
            agreement.Fit is null
                ? ["Total", "SWMM m³", "TankEdge m³", "Difference"]
                : ["Total", "SWMM m³", "Without the fit m³", "Difference", "With the fit m³", "Difference"],
            totals.Select(total =>
                total.Volume is { WithoutFitM3: { } withoutM3, WithFitM3: { } withM3 }
                    ? Row(total.Name, total.Volume.SwmmM3, withoutM3, withM3)
                    : Row(total.Name, total.Volume.SwmmM3, total.Volume.ModelM3)
            )
        );
        if (agreement.Fit is { } fit)
            terminal.Output.WriteLine(Verdict(fit));
        PrintTable(terminal, ["Location", "SWMM m³", "TankEdge m³", "Difference"], LocationRows(agreement.Locations));
    }

    private static IEnumerable<string[]> LocationRows(IReadOnlyList<LocationAgreement> locations)
    {
        foreach (LocationAgreement at in locations.Take(LocationsShownMax))
            yield return Row($"{at.Name} ({at.Kind.ToString().ToLowerInvariant()})", at.SwmmM3, at.ModelM3);
        if (locations.Skip(LocationsShownMax).ToArray() is [_, ..] rest)
            yield return Row($"{rest.Length} more", rest.Sum(at => at.SwmmM3), rest.Sum(at => at.ModelM3));
    }

    private static string Verdict(FitTrial fit) =>
        $"The fit multiplies inflow by {fit.Factors.InflowFactor}, roughness by {fit.Factors.RoughnessFactor} "
        + $"and weirs by {fit.Factors.WeirFactor}. "
        + (
            fit.HeldOutFrom is { } from
                ? $"On the storms from {from:yyyy-MM-dd HH:mm}, which it has not seen,"
                : "The period has no second storm to judge it on. On the one that it was fitted to,"
        )
        + $" the misfit goes from {fit.MisfitWithoutPercent:0.0} % to {fit.MisfitWithPercent:0.0} %. "
        + (fit.IsKept ? "It is kept, in the scenario's model.fit." : "It does not help enough, and is left out.");

    private static string[] Row(string name, double swmmM3, params double[] ownM3) =>
        [
            name,
            $"{swmmM3:#,0}",
            .. ownM3.SelectMany(volumeM3 =>
                (string[])
                    [
                        $"{volumeM3:#,0}",
                        Math.Abs(swmmM3) < 1 ? "" : $"{100 * (volumeM3 - swmmM3) / Math.Abs(swmmM3):+0.0;-0.0;0.0} %",
                    ]
            ),
        ];

    private static void PrintTable(Terminal terminal, string[] headings, IEnumerable<string[]> rows)
    {
        Table table = Terminal.NewTable(headings);
        foreach (string[] row in rows)
            table.AddRow(Terminal.Cells(row));
        terminal.Screen().Write(table);
    }
}
