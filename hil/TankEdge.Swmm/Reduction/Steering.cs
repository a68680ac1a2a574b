using TankEdge.Core.Tanks;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>Leaves an outlet to the model where steering it could not help, or might do harm.</summary>
internal static class Steering
{
    // A plan holds for five minutes, and a pump has its shortest run and rest. A well must last several times that.
    private const double WellMinS = 1800;

    public static void Choose(IReadOnlyList<Location> locations, InpModel model, PlannerNotes notes)
    {
        Location[] tanks = [.. locations.Where(location => location.IsTank)];
        HashSet<Passage> ruledFromAfar = RuledFromAfar(model, tanks);
        foreach (Location location in tanks)
        {
            if (location.Tank is not { Controlled: true } tank)
                continue;
            bool isPumped = location.Outlets.Exists(link => link is PumpLink);
            string? which =
                location.Outlets.Exists(ruledFromAfar.Contains) ? "outlets whose rules read a place without a sensor"
                : isPumped && tank.Outlet.Kind != OutletKind.Pumps ? "tanks that have both a pump and another outlet"
                : isPumped && location.Next is null ? "pumps with no tank or overflow below them to spare"
                : isPumped && tank.Storage.CapacityM3 < WellMinS * tank.Outlet.RatedFlowM3s
                    ? $"pumps that empty their well within {WellMinS / 60:0} min"
                : null;
            if (which is null)
                continue;
            location.Tank = tank with { Controlled = false };
            location.HasOwnRules = false;
            notes.Add($"does not steer {which} (controlled: false)", location.Node);
        }
    }

    // Such a rule knows of a limit that the planner may not, such as the level in the sewer below.
    private static HashSet<Passage> RuledFromAfar(InpModel model, Location[] tanks)
    {
        HashSet<Element> sensed = [.. tanks.SelectMany(tank => tank.Outlets.Append<Element>(tank.Node))];
        HashSet<string> unknownNames = new(StringComparer.OrdinalIgnoreCase);
        bool ReadsUnsensed(InpRow row) =>
            row
                .Words.Index()
                .Skip(1)
                .Any(word =>
                    word.Item.Split([.. "+-*/^()"]).Any(unknownNames.Contains)
                    || row.Keyword(word.Index - 1) switch
                    {
                        "NODE" => model.Nodes.Find(word.Item),
                        "LINK" or "CONDUIT" or "PUMP" or "ORIFICE" or "WEIR" or "OUTLET" => model.Links.Find(word.Item),
                        _ => (Element?)null,
                    }
                        is { } element
                        && !sensed.Contains(element)
                );

        HashSet<Passage> links = [];
        bool isActing = false;
        bool isFromAfar = false;
        foreach (InpRow row in model.File["CONTROL"].Where(row => row.Words.Length > 1))
        {
            isActing = row.Keyword(0) is "THEN" or "ELSE" || (isActing && row.Keyword(0) == "AND");
            if (row.Keyword(0) == "RULE")
                isFromAfar = false;
            else if (row.Keyword(0) is "VARIABLE" or "EXPRESSION" && ReadsUnsensed(row))
                unknownNames.Add(row.Words[1]);
            else if (!isActing)
                isFromAfar |= ReadsUnsensed(row);
            else if (isFromAfar && row.Words.Length > 2 && model.Links.Find(row.Words[2]) is { } link)
                links.Add(link);
        }

        return links;
    }
}
