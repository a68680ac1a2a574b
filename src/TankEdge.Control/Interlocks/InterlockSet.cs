using System.Runtime.CompilerServices;
using TankEdge.Control.Actuators;
using TankEdge.Control.Decisions;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Interlocks;

/// <summary>One end of what is allowed, and the code and the figure of its <see cref="Reason"/>.</summary>
internal readonly record struct OpeningLimit(double Opening, ReasonCode Code, double Value)
{
    public Reason Reason => new(Code, Value);
}

/// <summary>The openings that the interlocks allow in one cycle.</summary>
internal struct Allowed
{
    public OpeningLimit Min;
    public OpeningLimit Max;

    /// <summary>The lowest limit on the flow, which counts even where it is above the outlet's rating.</summary>
    public double? MostM3s;

    /// <summary>
    /// Returns the nearest opening that is allowed. If that is another, the interlock becomes the reason.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Restrict(double opening, ref Reason reason)
    {
        if (!(opening < Min.Opening || opening > Max.Opening))
            return opening;
        OpeningLimit limit = opening < Min.Opening ? Min : Max;
        reason = limit.Reason;
        return limit.Opening;
    }
}

/// <summary>
/// Works out what is allowed. Where interlocks conflict, the opening's own limits come first, then the outflow limit,
/// then a high level, which may flood the site, and last the sewer downstream.
/// </summary>
/// <param name="leastFlowM3s">The least that the outlet can deliver, short of nothing.</param>
internal sealed class InterlockSet(InterlockSettings settings, Tank tank, FlowLoop loop, double leastFlowM3s)
{
    private bool isHigh;
    private bool isSurcharged;

    // What may leave while a reading that an interlock needs is unknown. A failed sensor must not stop a station.
    private double BlindM3s => Math.Max(tank.AutonomousCeilingM3s, leastFlowM3s);

    /// <param name="takenM3s">What the tank's other outlets already return to the sewer.</param>
    public Allowed Update(Situation seen, double takenM3s)
    {
        Allowed allowed = new()
        {
            Min = new OpeningLimit(settings.OpeningMin, ReasonCode.OpeningLimit, settings.OpeningMin),
            Max = new OpeningLimit(settings.OpeningMax, ReasonCode.OpeningLimit, settings.OpeningMax),
        };
        if (settings.OutflowMaxM3s is { } limitM3s)
            Cap(ref allowed, ReasonCode.OutflowLimit, limitM3s, seen);
        if (settings.HighLevelM is { } highM)
            OpenWhenHigh(ref allowed, highM, seen);
        if (settings.DownstreamLevelMaxM is { } surchargeM)
            SpareDownstream(ref allowed, surchargeM, seen);
        if (tank.BypassM3s is { } bypassM3s)
            Cap(ref allowed, ReasonCode.SewerFull, Math.Max(RoomInSewerM3s(bypassM3s, seen, takenM3s), 0), seen);
        return allowed;
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("isHigh", ref isHigh);
        archive.Keep("isSurcharged", ref isSurcharged);
    }

    // An off-line tank returns water only into room that the sewer has. Without a meter there, the ceiling stands in.
    private double RoomInSewerM3s(double bypassM3s, Situation seen, double takenM3s) =>
        seen.SewerFlowM3s.TryGet(out double flowM3s)
            ? Math.Min(bypassM3s - flowM3s, bypassM3s) - takenM3s
            : Math.Min(BlindM3s, bypassM3s - takenM3s);

    private void OpenWhenHigh(ref Allowed allowed, double highM, Situation seen)
    {
        // A level that fails releases nothing. Only a float that is down can then show that the water has fallen.
        isHigh = seen.LevelM.TryGet(out double levelM)
            ? levelM >= highM - (isHigh ? settings.ReleaseM : 0)
                || (seen.HighFloat.IsOn && levelM >= highM - settings.ReleaseM)
            : seen.IsLevelOverRange || (isHigh && seen.LevelAtMostM > highM);
        double opening = Math.Min(settings.HighLevelOpening, allowed.Max.Opening);
        if ((isHigh || seen.HighFloat.IsOn) && opening > allowed.Min.Opening)
            allowed.Min = new OpeningLimit(opening, ReasonCode.HighLevel, opening);
    }

    private void SpareDownstream(ref Allowed allowed, double surchargeM, Situation seen)
    {
        if (!seen.DownstreamLevelM.TryGet(out double levelM))
        {
            // A sensor often fails by drowning, so the sewer stays full until that would shut in high water here.
            isSurcharged &= !seen.WasLastHigh && !seen.HighFloat.IsOn;
            Cap(
                ref allowed,
                ReasonCode.DownstreamUnknown,
                isSurcharged ? settings.SurchargedOutflowM3s : BlindM3s,
                seen
            );
            return;
        }

        isSurcharged = levelM >= surchargeM - (isSurcharged ? settings.ReleaseM : 0);
        if (isSurcharged)
            Cap(ref allowed, ReasonCode.DownstreamSurcharged, settings.SurchargedOutflowM3s, seen);
    }

    private void Cap(ref Allowed allowed, ReasonCode why, double flowM3s, Situation seen)
    {
        allowed.MostM3s = Math.Min(allowed.MostM3s ?? flowM3s, flowM3s);
        // Pumps go by their rating: a trim is only learnt while they run, so one that stopped them would do so for
        // good.
        double opening =
            tank.Outlet.Kind == OutletKind.Pumps ? tank.Outlet.OpeningFor(flowM3s, 0) : loop.OpeningFor(flowM3s, seen);
        if (!(opening >= allowed.Max.Opening))
            allowed.Max = opening >= allowed.Min.Opening ? new OpeningLimit(opening, why, flowM3s) : allowed.Min;
    }
}
