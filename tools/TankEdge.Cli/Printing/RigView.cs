using Spectre.Console;
using Spectre.Console.Rendering;
using TankEdge.Control.Decisions;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Rig;
using TankEdge.Simulation.Plant;

namespace TankEdge.Cli.Printing;

/// <summary>The rig's tanks at a glance: levels, modes and reasons.</summary>
internal static class RigView
{
    private const int BarLength = 10;

    public static IRenderable Of(HardwareRig rig, string news)
    {
        Table table = new() { Border = TableBorder.Simple };
        foreach (string heading in (string[])["Tank", "Filling", "Valve", "Spilled", "Link", "Mode"])
        {
            table.AddColumn(
                new TableColumn(heading)
                {
                    NoWrap = true,
                    Alignment = heading is "Valve" or "Spilled" ? Justify.Right : Justify.Left,
                }
            );
        }

        table.AddColumn("Reason");
        foreach ((int index, SimulatedSite site) in rig.World.Sites.Index())
        {
            Decision decision = rig.DecisionAt(index);
            int filled = (int)Math.Round(site.Filling * BarLength);
            table.AddRow(
                new Text(site.Site.Id),
                Marked(
                    $"{new string('█', filled)}{new string('·', BarLength - filled)} {site.Filling * 100, 3:0} %",
                    site.Filling >= 1
                ),
                new Text($"{decision.Opening * 100:0} %"),
                new Text($"{site.OverflowM3:N0} m³"),
                Marked(rig.IsLinked(index) ? "up" : "CUT", !rig.IsLinked(index)),
                Marked(Names.Of(decision.Mode), decision.Mode != Mode.Coordinated),
                new Text(decision.Reason.ToString())
            );
        }

        return new Rows(new Text($"{rig.World.Now.Utc:yyyy-MM-dd HH:mm} UTC   {news}"), table);
    }

    private static Text Marked(string text, bool isAbnormal) =>
        new(text, isAbnormal ? new Style(Color.Yellow) : Style.Plain);
}
