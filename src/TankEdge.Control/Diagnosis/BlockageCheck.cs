using TankEdge.Control.State;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Diagnosis;

/// <summary>
/// Finds a blockage without a flow meter. Sewage alone is less than the ceiling, so in dry weather a tank that is
/// sending its ceiling must empty.
/// </summary>
internal sealed class BlockageCheck(Tank tank)
{
    private const double CeilingShare = 0.9;
    private const double LevelShareMin = 0.1;
    private const double FallShare = 0.02;
    private const double SentCapacityShare = 0.2;
    private const double SendingMinS = 1800;

    private readonly double depthM = tank.Storage.DepthM;
    private readonly double ceilingM3s = tank.AutonomousCeilingM3s;
    private double highestM;
    private double sentM3;
    private double storedM3;
    private double sendingS;
    private bool isSuspected;

    /// <summary>It holds until the level falls.</summary>
    public bool IsSuspected => isSuspected;

    /// <param name="isDry">True if it is known that no storm fills the tank.</param>
    /// <param name="isWaterRetained">True if the balance shows that what should have left is still there.</param>
    public void Update(Period period, bool isDry, bool isWaterRetained)
    {
        if (!period.LevelM.TryGet(out double levelM))
            return;
        highestM = Math.Max(highestM, levelM);
        bool hasFallen = levelM < highestM - (FallShare * depthM) || levelM < LevelShareMin * depthM;
        if (hasFallen)
        {
            Reset();
            highestM = levelM;
            return;
        }

        if (isDry && period.OutflowM3s.TryGet(out double outflowM3s) && outflowM3s > CeilingShare * ceilingM3s)
        {
            sentM3 += outflowM3s * period.DurationS;
            storedM3 += period.StoredM3.OrNull() ?? 0;
            sendingS += period.DurationS;
        }
        else
        {
            ForgetFlows();
        }

        // A tank that rises faster than sewage could fill it has an inflow that the gauge did not see.
        bool hasSentInVain = sentM3 >= SentCapacityShare * tank.Storage.CapacityM3 && storedM3 <= sentM3;
        isSuspected |= isWaterRetained || (hasSentInVain && sendingS >= SendingMinS);
    }

    public void Reset()
    {
        ForgetFlows();
        isSuspected = false;
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("highestM", ref highestM);
        archive.Keep("sentM3", ref sentM3);
        archive.Keep("storedM3", ref storedM3);
        archive.Keep("sendingS", ref sendingS);
        archive.Keep("isSuspected", ref isSuspected);
    }

    private void ForgetFlows()
    {
        sentM3 = 0;
        storedM3 = 0;
        sendingS = 0;
    }
}
