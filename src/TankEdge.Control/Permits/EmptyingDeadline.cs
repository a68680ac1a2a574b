using TankEdge.Control.State;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Permits;

/// <summary>
/// Times a tank's emptying. It leaves the tank alone for as long as the storm flow can still empty it in time, and then
/// demands that flow, or more, until the tank is empty.
/// </summary>
/// <param name="sumpM3">What pumps leave in the tank.</param>
internal sealed class EmptyingDeadline(Tank tank, Permit permit, double withinS, double sumpM3)
{
    // The inflow is an estimate. So control doubts that a storm lasts or the tank is empty, and the alarm does not.
    private const double InflowDoubt = 0.1;
    private const double VolumeDoubt = 0.01;
    private const double InflowFilterS = 300;

    // It steps in to be done by the first share of the time, and sends more if it would miss the second.
    private const double AimShare = 0.85;
    private const double LateShare = 0.93;
    private const double FlowStep = 1.2;

    // An inflow that has only just fallen back is expected to fall further, to this share of the storm flow.
    private const double CalmShare = 0.5;
    private const int Slices = 8;

    // A longer time without a level may have hidden a new storm.
    private const double StormMinS = 600;

    private readonly double stormM3s = permit.StormInflowM3s(tank);
    private double inflowM3s;
    private double atMostS;
    private double atLeastS;
    private double unseenS;
    private double flowM3s;

    // As last seen. A saved state may lack it, and then no gap shows a rise.
    private double seenM3 = double.PositiveInfinity;

    /// <summary>The outflow that is needed now, or 0 while there is time.</summary>
    public double FlowM3s => flowM3s;

    /// <summary>
    /// The flow from a full tank to set the outlet for while the level is unknown. An orifice that stays so passes half
    /// of it on average, and the inflow must leave too.
    /// </summary>
    public double BlindFlowM3s => Math.Max((2 * tank.Storage.CapacityM3 / withinS) + (CalmShare * stormM3s), flowM3s);

    public bool IsOverdue => atLeastS > withinS;

    /// <param name="capacityFactor">The outlets' real capacity over their rated one.</param>
    public void Update(double levelM, double? estimatedM3s, double capacityFactor, double stepS)
    {
        double volumeM3 = tank.Storage.VolumeM3At(levelM);
        double doubtM3 = VolumeDoubt * tank.Storage.CapacityM3;
        CountGap(volumeM3, doubtM3);
        inflowM3s += ((estimatedM3s ?? inflowM3s) - inflowM3s) * stepS / (stepS + InflowFilterS);
        double emptyM3 = Math.Max(
            Permit.EmptyM3(tank, inflowM3s),
            sumpM3 + (Permit.EmptyShare * tank.Storage.CapacityM3)
        );
        atMostS = volumeM3 <= emptyM3 - doubtM3 || inflowM3s > (1 + InflowDoubt) * stormM3s ? 0 : atMostS + stepS;
        atLeastS = volumeM3 <= emptyM3 + doubtM3 || inflowM3s > (1 - InflowDoubt) * stormM3s ? 0 : atLeastS + stepS;
        if (atMostS == 0)
            flowM3s = 0;
        else
            Demand(volumeM3, emptyM3 - doubtM3, capacityFactor);
    }

    /// <summary>Lets time pass in which the level is unknown. The next level tells how it counts.</summary>
    public void Skip(double seconds) => unseenS += seconds;

    public void Keep(StateArchive archive)
    {
        archive.Keep("inflowM3s", ref inflowM3s);
        archive.Keep("atMostS", ref atMostS);
        archive.Keep("atLeastS", ref atLeastS);
        archive.Keep("unseenS", ref unseenS);
        archive.Keep("flowM3s", ref flowM3s);
        archive.Keep("seenM3", ref seenM3);
    }

    // A gap counts toward the time, unless the water shows that it may have hidden a storm. Even then the storm may
    // have ended as the gap began, so control goes on counting as long as that tells anything.
    private void CountGap(double volumeM3, double doubtM3)
    {
        bool isLong = unseenS >= StormMinS;
        bool hasRisen = isLong && volumeM3 > seenM3 + doubtM3;
        bool mayStormOn = isLong && atLeastS == 0 && volumeM3 >= tank.Storage.CapacityM3 - doubtM3;
        bool mayHideStorm = hasRisen || mayStormOn || double.IsInfinity(seenM3);
        atLeastS = mayHideStorm ? 0 : atLeastS + unseenS;
        atMostS = hasRisen && unseenS >= withinS ? 0 : atMostS + unseenS;

        // A storm from before the gap must show itself again.
        inflowM3s = isLong ? Math.Min(inflowM3s, CalmShare * stormM3s) : inflowM3s;
        seenM3 = volumeM3;
        unseenS = 0;
    }

    private void Demand(double volumeM3, double emptyM3, double capacityFactor)
    {
        double NeededS(double outM3s, double inM3s)
        {
            double sliceM3 = (volumeM3 - emptyM3) / Slices;
            double seconds = 0;
            for (int slice = 0; slice < Slices; slice++)
            {
                double levelM = tank.Storage.LevelMAt(emptyM3 + ((slice + 0.5) * sliceM3));
                double netM3s = Math.Min(outM3s, capacityFactor * tank.Outlet.CapacityM3sAt(levelM)) - inM3s;
                seconds += netM3s > 0 ? sliceM3 / netM3s : double.PositiveInfinity;
            }

            return seconds;
        }

        double mostM3s = capacityFactor * tank.Outlet.CapacityM3sAt(tank.Storage.DepthM);
        if (flowM3s == 0)
        {
            double calmM3s = Math.Min(inflowM3s, CalmShare * stormM3s);
            double leftS = (AimShare * withinS) - atMostS;
            if (NeededS(stormM3s, calmM3s) <= leftS && NeededS(mostM3s, inflowM3s) <= leftS)
                return;
            flowM3s = stormM3s;
        }

        // The demand never falls before the tank is empty, so that a valve does not hunt.
        while (flowM3s < mostM3s && NeededS(flowM3s, inflowM3s) > (LateShare * withinS) - atMostS)
            flowM3s = Math.Min(flowM3s * FlowStep, mostM3s);
    }
}
