using TankEdge.Control.Commands;
using TankEdge.Control.State;
using TankEdge.Core.Messages;
using static System.FormattableString;

namespace TankEdge.Control.Aeration;

/// <summary>
/// Follows the oxygen plan within the site's limits, whatever the tank's mode, and else holds the site's own value.
/// </summary>
internal sealed class OxygenSetPoint(AerationSettings settings, PlanHolder plans)
{
    private double valueMgL = settings.OxygenMgL;
    private bool isFollowing;

    public double ValueMgL => valueMgL;

    /// <summary>The answer to the latest plan: limited if any of its set points is beyond the limits.</summary>
    public CommandEcho? Echo =>
        plans.Echo is { Verdict: Verdict.Accepted } echo
        && plans.SetPoints.Any(wantedMgL => Allowed(wantedMgL) != wantedMgL)
            ? echo with
            {
                Verdict = Verdict.Limited,
                Why = Invariant($"The site allows {settings.MinMgL:0.##} to {settings.MaxMgL:0.##} mg/L of oxygen."),
            }
            : plans.Echo;

    /// <summary>Returns a sentence for the journal when a plan is taken up or lost.</summary>
    public string? Update(double uptimeS)
    {
        bool wasFollowing = isFollowing;
        isFollowing = plans.IsHeld(uptimeS);
        valueMgL = isFollowing ? Allowed(plans.SetPointAt(uptimeS).Value) : settings.OxygenMgL;
        return (wasFollowing, isFollowing) switch
        {
            (false, true) => (
                Invariant($"The oxygen set point follows the coordinator's plan, from {valueMgL:0.##} mg/L. ")
                + plans.SetPointAt(uptimeS).Reason.Detail
            ).TrimEnd(),
            (true, false) => Invariant(
                $"The oxygen plan ran out, so the set point is the site's own {valueMgL:0.##} mg/L."
            ),
            _ => null,
        };
    }

    public void MakeSafe() => valueMgL = settings.OxygenMgL;

    public void Keep(StateArchive archive)
    {
        archive.Keep("valueMgL", ref valueMgL);
        archive.Keep("isFollowing", ref isFollowing);
    }

    private double Allowed(double wantedMgL) => Math.Clamp(wantedMgL, settings.MinMgL, settings.MaxMgL);
}
