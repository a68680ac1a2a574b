using TankEdge.Control;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Outlets;
using TankEdge.Core.Tanks;
using TankEdge.Files.Yaml;
using static System.FormattableString;

namespace TankEdge.Edge.Sites;

/// <summary>Warns where a site's own settings stand in the way of a permit that its outlets could keep.</summary>
internal static class PermitChecks
{
    // A file may give a flow in fewer digits than the product of an opening and a capacity has.
    private const double Rounding = 1.005;

    public static void Check(YamlMap site, ControlSettings control)
    {
        // After another fault, the sizes may be stand-ins.
        if (control.Tank is not { Permit: { } permit } tank || site.Problems.ErrorCount > 0)
            return;
        IReadOnlyList<SiteOutlet> outlets = control.AllOutlets();
        void Warn(string key, string cause, string cure) => site.Warn(outlets.Count > 1 ? "outlets" : key, cause, cure);
        double AllowedM3sAt(double levelM) => outlets.Sum(outlet => MostM3sAt(outlet, levelM));

        const string Cure = "An interlock overrules the permit, so check outflowMaxLps and openingMax against it.";
        double mostM3s = AllowedM3sAt(tank.Storage.DepthM);
        double neededM3s = permit.SpillingFlowM3s(tank);
        string demand = Invariant($"and the permit demands {neededM3s * 1000:0.#} L/s.");
        double safeM3s = outlets.Sum(outlet => SafeM3sAt(outlet, tank.Storage.DepthM));
        if (neededM3s > mostM3s * Rounding)
        {
            Warn("interlocks", Invariant($"At most {mostM3s * 1000:0.#} L/s may leave a full tank, {demand}"), Cure);
        }
        else if (neededM3s > safeM3s * Rounding)
        {
            Warn(
                "valve",
                Invariant($"While the edge is stopped, {safeM3s * 1000:0.#} L/s leave a full tank, {demand}"),
                "Give the valve a wider safeOpening."
            );
        }

        double neededS = Permit.EmptyingS(tank, AllowedM3sAt);
        if (neededS > permit.EmptyWithinS)
        {
            string takes = double.IsFinite(neededS)
                ? Invariant($"needs {neededS / 3600:0.0#} hours to empty")
                : "never empties";
            Warn(
                "interlocks",
                Invariant($"A full tank {takes}, and the permit allows {permit.EmptyWithinS / 3600:0.##} hours."),
                Cure
            );
        }
    }

    private static double MostM3sAt(SiteOutlet outlet, double levelM)
    {
        double capacityM3s = outlet.Tank.Outlet.CapacityM3sAt(levelM);
        if (!outlet.Tank.Controlled)
            return outlet.Tank.StaticOpening * capacityM3s;

        // The opening's own limits come before the outflow's.
        InterlockSettings limits = outlet.Settings.Interlocks;
        return Math.Clamp(
            limits.OutflowMaxM3s ?? capacityM3s,
            limits.OpeningMin * capacityM3s,
            limits.OpeningMax * capacityM3s
        );
    }

    // Pumps have no safe opening: the panel's floats run them.
    private static double SafeM3sAt(SiteOutlet outlet, double levelM)
    {
        if (outlet is not { Tank.Controlled: true, Settings: { Pumps: null, Interlocks: var limits } })
            return MostM3sAt(outlet, levelM);
        double opening = outlet.Settings.Valve.SafeOpening ?? outlet.Tank.StaticOpening;
        return Math.Clamp(opening, limits.OpeningMin, limits.OpeningMax) * outlet.Tank.Outlet.CapacityM3sAt(levelM);
    }
}
