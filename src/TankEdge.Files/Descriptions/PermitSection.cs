using TankEdge.Core.Tanks;
using TankEdge.Files.Yaml;
using static System.FormattableString;

namespace TankEdge.Files.Descriptions;

/// <summary>Reads a tank's permit, and refuses one that its outlet cannot keep.</summary>
internal static class PermitSection
{
    private const string PassForward = "passForwardLps";
    private const string FlowMin = "flowMinLps";
    private const string EmptyWithin = "emptyWithinHours";

    // A file may give a flow in fewer digits than the product of an opening and a capacity has.
    private const double Rounding = 1.005;

    public static Permit? Read(YamlMap section, Tank tank)
    {
        YamlMap map = section.Section("permit", "What the overflow's permit demands. The edge holds it in every mode.");
        Permit permit = new()
        {
            PassForwardM3s =
                map.OptionalNumber(
                    PassForward,
                    Limits.Positive,
                    "The flow that must go on while the tank spills, an off-line tank's bypass included."
                ) / 1000,
            FlowMinM3s =
                map.OptionalNumber(FlowMin, Limits.Positive, "The least outflow, as far as there is water.") / 1000,
            EmptyWithinS =
                map.OptionalNumber(
                    EmptyWithin,
                    new Limits(0.1, 1000),
                    "The time to be empty again, from when the inflow falls below the flow to pass forward."
                ) * 3600,
        };
        if (!map.IsPresent)
            return null;
        if (!map.Has(PassForward) && !map.Has(FlowMin) && !map.Has(EmptyWithin))
            map.RefuseSection("It demands nothing.", $"Give {PassForward}, {FlowMin} or {EmptyWithin}.");

        // After another fault, the tank's sizes may be stand-ins.
        if (map.Problems.ErrorCount == 0)
            Check(map, permit, tank);
        return permit;
    }

    private static void Check(YamlMap map, Permit permit, Tank tank)
    {
        double mostM3s = MostM3sAt(tank, tank.Storage.DepthM);
        double onwardM3s = mostM3s + (tank.BypassM3s ?? 0);
        const string Cure = "Check the permit's figure and the outlet's openFlowLps.";
        if (permit.PassForwardM3s > onwardM3s * Rounding)
            map.Refuse(PassForward, Invariant($"At most {onwardM3s * 1000:0.#} L/s can go on from a full tank."), Cure);

        if (permit.FlowMinM3s is not null && tank.BypassM3s is not null)
            map.Refuse(FlowMin, "The sewer flows past an off-line tank whatever its outlet does.", "Remove the key.");
        else if (permit.FlowMinM3s > mostM3s * Rounding)
            map.Refuse(FlowMin, Invariant($"The outlet passes at most {mostM3s * 1000:0.#} L/s."), Cure);
        else if (permit.FlowMinM3s > permit.PassForwardM3s)
            map.Refuse(FlowMin, $"It is above {PassForward}.", "Check whether the two are swapped.");

        double neededS = Permit.EmptyingS(tank, levelM => MostM3sAt(tank, levelM));
        if (neededS > permit.EmptyWithinS)
        {
            map.Refuse(
                EmptyWithin,
                double.IsFinite(neededS)
                    ? Invariant($"Even without inflow, the outlet needs {neededS / 3600:0.0#} hours for a full tank.")
                    : "The outlet is fixed and shut, so the tank never empties.",
                Cure
            );
        }
    }

    /// <summary>An outlet that cannot be moved passes only what its fixed opening does.</summary>
    private static double MostM3sAt(Tank tank, double levelM) =>
        tank.Outlet.Parts.Count > 0
            ? tank.Outlet.Parts.Sum(part => MostM3sAt(tank.Through(part), levelM))
            : (tank.Controlled ? 1 : tank.StaticOpening) * tank.Outlet.CapacityM3sAt(levelM);
}
