using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Actuators;

/// <summary>
/// Tells a dead flow meter from a blocked outlet. Both show no flow, but only behind a dead meter does the level fall.
/// A level that rises proves nothing, so the meter is believed then.
/// </summary>
/// <param name="tank">With only the metered outlet.</param>
/// <param name="whole">All of the tank's outlets together.</param>
internal sealed class MeterWitness(Tank tank, Outlet whole, double levelNoiseM, OutletSituation own)
{
    // Below this share of the outlet's rating, a sound meter may show nothing.
    private const double FlowShareMin = 0.05;

    // A damped level goes on falling for a while after the flow has stopped. Its waves are smoothed over as long.
    private const double SettleS = 60;

    // So much may seep past a blockage unmetered, and the other outlets may pass so much more than is thought.
    private const double SeepShare = 0.1;
    private const double OthersMargin = 1.5;

    private const double FallMinM = 0.05;
    private const double FallNoises = 5;

    private double silentS;
    private double smoothM = double.NaN;
    private double fallenM3;
    private double provenM3;
    private bool isDead;

    /// <summary>True from when water has left unmetered until the meter shows a flow again.</summary>
    public bool IsDead => isDead;

    /// <param name="showsFlow">True if the meter shows a flow, or its counter has stepped.</param>
    /// <param name="unseenM3">What a sound counter may let pass without a step.</param>
    public void Update(Situation seen, bool showsFlow, double unseenM3)
    {
        bool isSilent = !showsFlow && !seen.IsLevelNoisy;
        if (!isSilent)
        {
            silentS = provenM3 = 0;
            isDead = false;
        }

        double levelM = seen.LevelM.OrNull() ?? 0;
        double curveM3s = own.Opening * tank.Outlet.CapacityM3sAt(levelM);
        bool shouldFlow = seen.LevelM.IsGood && curveM3s > FlowShareMin * tank.Outlet.RatedFlowM3s;
        silentS += shouldFlow && isSilent ? seen.StepS : 0;
        if (isDead || !shouldFlow || silentS <= SettleS)
        {
            smoothM = double.NaN;
            fallenM3 = 0;
            return;
        }

        // Above the crest, the level also falls over the weir.
        levelM = Math.Min(levelM, tank.Storage.DepthM);
        double beforeM = double.IsNaN(smoothM) ? levelM : smoothM;

        // A fall that no outlet could cause is a change of sensors, or one that was set anew.
        double leapM3 = tank.Storage.VolumeM3At(beforeM) - tank.Storage.VolumeM3At(levelM + (FallNoises * levelNoiseM));
        if (leapM3 > 2 * whole.RatedFlowM3s * (SettleS + seen.StepS))
        {
            beforeM = levelM;
            fallenM3 = 0;
        }

        smoothM = beforeM + ((levelM - beforeM) * seen.StepS / (seen.StepS + SettleS));
        double lostM3 = tank.Storage.VolumeM3At(beforeM) - tank.Storage.VolumeM3At(smoothM);
        double explainedM3 = ((SeepShare * curveM3s) + (OthersMargin * OthersM3s(seen, levelM))) * seen.StepS;
        fallenM3 = Math.Max(fallenM3 + lostM3 - explainedM3, 0);

        double showsM3 = tank.Storage.AreaM2At(levelM) * Math.Max(FallMinM, FallNoises * levelNoiseM);
        if (fallenM3 > Math.Max(showsM3, curveM3s * SettleS / 2))
        {
            provenM3 += fallenM3;
            fallenM3 = 0;
            isDead = provenM3 > unseenM3;
        }
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("silentS", ref silentS);
        archive.Keep("smoothM", ref smoothM);
        archive.Keep("fallenM3", ref fallenM3);
        archive.Keep("provenM3", ref provenM3);
        archive.KeepIfSet("isDead", ref isDead);
    }

    /// <summary>True if a meter's reading is more than its noise about zero.</summary>
    public bool IsFlow(Reading meteredM3s) => meteredM3s.OrNull() > FlowShareMin / 2 * tank.Outlet.RatedFlowM3s;

    // By their curves, since their own meters may be dead too.
    private double OthersM3s(Situation seen, double levelM)
    {
        double othersM3s = 0;
        for (int index = 0; index < seen.Outlets.Length; index++)
        {
            if (seen.Outlets[index] != own)
                othersM3s += seen.Outlets[index].Opening * whole.Parts[index].Outlet.CapacityM3sAt(levelM);
        }

        return othersM3s;
    }
}
