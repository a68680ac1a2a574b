using TankEdge.Core.Tanks;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Rules;

namespace TankEdge.Swmm.Reduction;

/// <summary>Leaves an outlet to the model where steering it could not help, or might do harm.</summary>
internal static class Steering
{
    // A plan holds for five minutes, and a pump has its shortest run and rest. A well must last several times that.
    private const double WellMinS = 1800;

    public static void Choose(IReadOnlyList<Location> locations, ControlSection controls, PlannerNotes notes)
    {
        Location[] tanks = [.. locations.Where(location => location.IsTank)];
        HashSet<Passage> ruledFromAfar = RuledFromAfar(controls, tanks);
        HashSet<Passage> ruled = [.. controls.Rules.SelectMany(rule => rule.Outputs.Select(action => action.Link))];
        foreach (Location location in tanks)
        {
            if (location.Tank is not { Controlled: true } tank)
                continue;
            bool isPumped = location.Outlets.Exists(link => link is PumpLink);
            string? which =
                location.Outlets.Exists(ruledFromAfar.Contains) ? "outlets whose rules read a place without a sensor"
                : isPumped && tank.Outlet.Kind != OutletKind.Pumps ? "tanks that have both a pump and another outlet"
                : isPumped && location.Next is null ? "pumps with no tank or overflow below them to spare"
                : location.Outlets.Exists(link =>
                    link is PumpLink { StartDepthM: 0, StopDepthM: 0 } && !ruled.Contains(link)
                )
                    ? "pumps that never stop, which keep a well emptier than an edge may"
                : isPumped && tank.Storage.CapacityM3 < WellMinS * tank.Outlet.RatedFlowM3s
                    ? $"pumps that empty their well within {WellMinS / 60:0} min"
                : null;

            // Rules may keep a full basin's pumps waiting until there is room below.
            location.OpensWhenHigh = which is null && !(isPumped && location.Outlets.Exists(ruled.Contains));
            if (which is null)
                continue;
            location.Tank = tank with { Controlled = false };
            notes.Add($"does not steer {which} (controlled: false)", location.Node);
        }
    }

    // Such a rule knows of a limit that the planner may not, such as the level in the sewer below.
    private static HashSet<Passage> RuledFromAfar(ControlSection controls, Location[] tanks)
    {
        HashSet<Element> sensed = [.. tanks.SelectMany(tank => tank.Outlets.Append<Element>(tank.Node))];
        return controls
            .Rules.Where(rule => rule.Inputs.Exists(input => input.Source is Element read && !sensed.Contains(read)))
            .SelectMany(rule => rule.Outputs.Select(action => action.Link))
            .ToHashSet();
    }
}
