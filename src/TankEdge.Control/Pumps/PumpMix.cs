using System.Numerics;

namespace TankEdge.Control.Pumps;

/// <summary>Chooses among pumps of unequal size. A set of pumps is a number with a bit for each.</summary>
internal sealed class PumpMix(Pump[] pumps, double speedMin)
{
    private const double Rounding = 1e-6;

    /// <summary>
    /// The smallest set that delivers a flow, or else the largest; and the largest that delivers less.
    /// </summary>
    /// <param name="unitsMax">No set may deliver more at its lowest speed.</param>
    /// <param name="leaving">A running pump that another should replace, or -1.</param>
    /// <param name="isFlowLacking">True if that pump may deliver nothing, so that a smaller one is better.</param>
    public (int Enough, int Less) Around(double units, double unitsMax, int countMax, int leaving, bool isFlowLacking)
    {
        (double, int, double, int, double) Rank(int set) => RankOf(set, units, leaving, isFlowLacking);
        int enough = 0;
        int less = 0;
        for (int set = 1; set < 1 << pumps.Length; set++)
        {
            double size = SizeOf(set);
            if (BitOperations.PopCount((uint)set) > countMax || size * speedMin > unitsMax + Rounding || !CanRun(set))
                continue;
            if (Rank(set).CompareTo(Rank(enough)) < 0)
                enough = set;
            if (size < units - Rounding && Rank(set).CompareTo(Rank(less)) < 0)
                less = set;
        }

        return (enough, less);
    }

    public double SizeOf(int set)
    {
        double size = 0;
        for (int index = 0; index < pumps.Length; index++)
            size += (set >> index & 1) * pumps[index].Size;
        return size;
    }

    private bool CanRun(int set)
    {
        for (int index = 0; index < pumps.Length; index++)
        {
            if ((set >> index & 1) == 1 && !pumps[index].IsAvailable)
                return false;
        }

        return true;
    }

    // The lower the better: by the flow that is lacking, the pumps to avoid, the excess, the starts, and the rest.
    private (double, int, double, int, double) RankOf(int set, double units, int leaving, bool isFlowLacking)
    {
        int avoided = 0;
        int starts = 0;
        double restedS = 0;
        double trusted = 0;
        for (int index = 0; index < pumps.Length; index++)
        {
            if ((set >> index & 1) == 0)
                continue;
            Pump pump = pumps[index];
            bool isLate = !pump.IsOn && pump.WaitS > 0;
            avoided += pump.IsAvoided || index == leaving ? 1 : 0;
            starts += pump.IsOn ? 0 : 1 + (isLate ? pumps.Length : 0);
            restedS += pump.IsOn ? 0 : pump.InStateS;
            trusted += pump.IsAvoided || (index == leaving && isFlowLacking) ? pump.Size / 100 : pump.Size;
        }

        double lacking = Math.Round(Math.Max(units - trusted, 0), 6);
        return (lacking, avoided, Math.Round(Math.Max(SizeOf(set) - units, 0), 6), starts, -restedS);
    }
}
