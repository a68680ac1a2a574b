using System.CommandLine;
using TankEdge.Cli.Printing;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;

namespace TankEdge.Cli.Commands;

/// <summary>Prints the catalogues as Markdown. The manual's reference page is this text.</summary>
internal static class ReferenceCommand
{
    public static Command Build(Terminal terminal)
    {
        Command command = new("reference", "Print every point, reported value and alarm, as Markdown.");
        command.SetAction(_ => terminal.Output.Write(string.Join("\n\n", Blocks()) + "\n"));
        return command;
    }

    private static string[] Blocks() =>
        [
            "# Points and alarms",
            "`tankedge reference` prints this page from the catalogues that the programs themselves use.",
            "## Inputs",
            """
                A value outside its range, or one that changes faster, is not believed. Where no range is given, it
                follows from the tank's size. The keys `min`, `max` and `rateMaxPerSecond` replace these defaults. The
                points of a pump carry its number, from 1 to 8. A site can also declare
                [points of its own](control.md#a-sites-own-points).
                """,
            Table(
                ["Name", "Role", "One for each", "Unit", "Range", "Meaning"],
                InputPoint.All(1).Select(point => Row($"{point}", PointCatalogue.Of(point.Kind)))
            ),
            "## Outputs",
            Table(
                ["Name", "Role", "One for each", "Unit", "Meaning"],
                OutputPoint.All(1).Select(point => Row($"{point}", PointCatalogue.Of(point.Kind), hasRange: false))
            ),
            "## Reported values",
            """
                Prometheus gives its values in SI units. A probe is `Probes/NAME` in Sparkplug, with its unit at the end
                of the name, and `tankedge_tank_probe` in Prometheus.
                """,
            Table(
                ["JSON", "Unit", "Sparkplug", "Prometheus", "Meaning"],
                [
                    .. ReportedValues.OfTank.Select(value => Row(value, "", "", "tank")),
                    .. ReportedValues.OfOutlet.Select(value => Row(value, "outlets.ID.", "Outlets/ID/", "outlet")),
                ]
            ),
            "## Alarms of a tank",
            """
                The condition must last for the first delay to raise the alarm, and be gone for the second to end it. At
                a tank with several outlets, an outlet's alarm has the outlet's id in front, as in `emptying.dry-run`.
                """,
            Table(
                ["Name", "One for each", "Priority", "Delays", "Meaning", "What to do"],
                AlarmCatalogue.OfTank.Select(kind => Row(kind, isAtEdge: true))
            ),
            "## Alarms of the coordinator",
            Table(
                ["Name", "Priority", "Meaning", "What to do"],
                AlarmCatalogue.In(AlarmScopes.Coordinator).Select(kind => Row(kind, isAtEdge: false))
            ),
        ];

    private static string[] Row(string name, PointDefinition point, bool hasRange = true)
    {
        string range = point.Range is { } limits
            ? $"{limits.Min} to {limits.Max}, by {limits.RateMaxPerS} a second"
            : "";
        string[] ranges = hasRange ? [range] : [];
        return [$"`{name}`", Names.Of(point.Role), Names.Of(point.Scope), point.Unit, .. ranges, point.Meaning];
    }

    private static string[] Row<T>(ReportedValue<T> value, string path, string folder, string subject) =>
        [
            $"`{path}{value.Name}`",
            value.Unit,
            $"`{folder}{value.Metric}`",
            $"`tankedge_{subject}_{value.Gauge}`",
            value.Meaning,
        ];

    private static string[] Row(AlarmKind kind, bool isAtEdge)
    {
        AlarmDefinition alarm = AlarmCatalogue.Of(kind);
        string priority = Names.Of(alarm.Priority);
        string owner = alarm.Scopes.HasFlag(AlarmScopes.Outlet) ? "outlet" : "site";
        string[] facts = isAtEdge ? [owner, priority, $"{alarm.OnS} s, {alarm.OffS} s"] : [priority];
        return [$"`{Names.Of(kind)}`", .. facts, $"{alarm.Meaning}.", alarm.Advice];
    }

    private static string Table(string[] header, IEnumerable<string[]> rows)
    {
        string[][] lines = [header, [.. header.Select(_ => "---")], .. rows];
        return string.Join('\n', lines.Select(cells => $"| {string.Join(" | ", cells)} |"));
    }
}
