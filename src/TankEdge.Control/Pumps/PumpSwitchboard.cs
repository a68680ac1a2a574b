using TankEdge.Control.Decisions;
using TankEdge.Control.State;

namespace TankEdge.Control.Pumps;

/// <summary>The pumps that are to run in one cycle.</summary>
/// <param name="Preferred">A bit for each pump that may run. The others are stopped first, and replaced.</param>
/// <param name="CountMax">More are stopped at once, whatever their minimum run.</param>
/// <param name="SizeMax">Likewise, for their sizes together.</param>
internal readonly record struct PumpChoice(int Count, int Preferred, int CountMax, double SizeMax);

/// <summary>Starts and stops a station's pumps, one at a time and within each one's limits.</summary>
internal sealed class PumpSwitchboard(PumpSettings settings, Pump[] pumps)
{
    private const double Rounding = 1e-6;

    private double sinceAnyStartS;

    /// <summary>The pump that the latest <see cref="Switch"/> replaced by another, if any.</summary>
    public int? Replaced { get; private set; }

    public int OnCount => pumps.Count(static pump => pump.IsOn);

    public double OnSize => pumps.Sum(static pump => pump.IsOn ? pump.Size : 0);

    public void Advance(double stepS) => sinceAnyStartS += stepS;

    /// <summary>The supply may just have returned.</summary>
    public void Restart() => sinceAnyStartS = 0;

    /// <summary>Returns a reason if the pumps' own limits keep the station from the choice.</summary>
    public Reason? Switch(in PumpChoice choice)
    {
        Replaced = null;
        while (OnCount > choice.Count || OnSize > choice.SizeMax + Rounding)
        {
            int first = FirstToStop(choice.Preferred);
            bool mayStay = OnCount <= choice.CountMax && OnSize <= choice.SizeMax + Rounding;
            if (mayStay && pumps[first].InStateS < settings.RunMinS)
                return new Reason(ReasonCode.PumpMinimumRun, first);
            pumps[first].Stop();
        }

        if (OnCount == choice.Count)
            return choice.Count > 0 ? Replace(choice) : null;
        if (NextToStart(choice.Preferred) is not { } next)
            return new Reason(ReasonCode.NoPumpAvailable);
        if (WaitS(next) > 0)
            return new Reason(ReasonCode.PumpWaiting, WaitS(next));
        if (OnSize + pumps[next].Size > choice.SizeMax + Rounding)
            return OnCount > 0 ? Replace(choice) : new Reason(ReasonCode.NoPumpAvailable);
        Start(next);
        return null;
    }

    /// <summary>
    /// Of the preferred pumps if there is one, that which may start soonest and has rested longest. So they take turns.
    /// </summary>
    public int? NextToStart(int preferred)
    {
        (bool, double, double) Rank(int pump) => (!Has(preferred, pump), pumps[pump].WaitS, -pumps[pump].InStateS);

        int? next = null;
        for (int index = 0; index < pumps.Length; index++)
        {
            bool canStart = pumps[index] is { IsOn: false, IsAvailable: true };
            if (canStart && (next is not { } best || Rank(index).CompareTo(Rank(best)) < 0))
                next = index;
        }

        return next;
    }

    public void Keep(StateArchive archive) => archive.Keep("sinceAnyStartS", ref sinceAnyStartS);

    private static bool Has(int set, int pump) => (set >> pump & 1) == 1;

    // A pump is stopped only when the one that replaces it can start in the same cycle.
    private Reason? Replace(in PumpChoice choice)
    {
        int first = FirstToStop(choice.Preferred);
        if (Has(choice.Preferred, first) || pumps[first].InStateS < settings.RunMinS)
            return null;
        if (NextToStart(choice.Preferred) is not { } next || !Has(choice.Preferred, next) || WaitS(next) > 0)
            return null;

        pumps[first].Stop();
        Replaced = first;
        if (OnSize + pumps[next].Size <= choice.SizeMax + Rounding)
            Start(next);
        return new Reason(ReasonCode.PumpChangeover, first);
    }

    private double WaitS(int pump) => Math.Max(pumps[pump].WaitS, settings.StaggerS - sinceAnyStartS);

    private void Start(int pump)
    {
        pumps[pump].Start();
        sinceAnyStartS = 0;
    }

    private int FirstToStop(int preferred)
    {
        (bool, double) Rank(int pump) => (!Has(preferred, pump), pumps[pump].InStateS);

        int first = Array.FindIndex(pumps, static pump => pump.IsOn);
        for (int index = first + 1; index < pumps.Length; index++)
        {
            if (pumps[index].IsOn && Rank(index).CompareTo(Rank(first)) > 0)
                first = index;
        }

        return first;
    }
}
