using TankEdge.Control.State;

namespace TankEdge.Control.Diagnosis;

/// <summary>The sums of the water balance since some moment.</summary>
internal sealed class BalanceWindow
{
    private double durationS;
    private double runoffM3;
    private double fedS;
    private double outflowM3;
    private double keptM3;
    private double spillDoubtM3;

    public double DurationS => durationS;

    public BalanceTerms Terms => new(runoffM3, fedS, outflowM3);

    /// <summary>What the level says was stored or went over the weir.</summary>
    public double KeptM3 => keptM3;

    public double SpillDoubtM3 => spillDoubtM3;

    public void Add(in BalanceTerms terms, double moreKeptM3, double moreDoubtM3, double stepS)
    {
        durationS += stepS;
        runoffM3 += terms.RunoffM3;
        fedS += terms.FedS;
        outflowM3 += terms.OutflowM3;
        keptM3 += moreKeptM3;
        spillDoubtM3 += moreDoubtM3;
    }

    public void Clear()
    {
        durationS = 0;
        runoffM3 = 0;
        fedS = 0;
        outflowM3 = 0;
        keptM3 = 0;
        spillDoubtM3 = 0;
    }

    public void Keep(StateArchive archive)
    {
        Span<double> sums = [durationS, runoffM3, fedS, outflowM3, keptM3, spillDoubtM3];
        archive.Keep("sums", sums);
        durationS = sums[0];
        runoffM3 = sums[1];
        fedS = sums[2];
        outflowM3 = sums[3];
        keptM3 = sums[4];
        spillDoubtM3 = sums[5];
    }
}
