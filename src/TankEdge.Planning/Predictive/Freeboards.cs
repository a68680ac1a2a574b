using TankEdge.Core.Networks;

namespace TankEdge.Planning.Predictive;

/// <summary>
/// For each tank, how much fuller it has been a quarter of an hour later than the plans had it. That much room is kept
/// below its crest.
/// </summary>
internal sealed class Freeboards(Network network)
{
    private const double LeadS = 900;

    // Only misses near the crest count, and of those about the latest so many.
    private const double FillingMin = 0.5;
    private const double Remembered = 200;

    // As shares of the capacity. A change rebuilds the programme, so the freeboard moves in steps.
    private const double FirstShare = 0.03;
    private const double StepShare = 0.01;

    private readonly Queue<(double DueS, double[] VolumesM3)> promised = [];
    private readonly double[] meanSquares = [.. network.Nodes.Select(_ => FirstShare * FirstShare)];
    private readonly double[] shares = [.. network.Nodes.Select(_ => FirstShare)];
    private double nowS;

    public double M3At(int node) => shares[node] * CapacityM3(node);

    /// <summary>Call once in each planning step. True if some freeboard has changed.</summary>
    public bool Update(double elapsedS, Func<int, double> volumeM3)
    {
        bool hasChanged = false;
        nowS += Math.Max(elapsedS, 0);
        while (promised.TryPeek(out var promise) && promise.DueS <= nowS)
        {
            promised.Dequeue();
            for (int node = 0; nowS - promise.DueS < LeadS && node < shares.Length; node++)
            {
                double capacityM3 = CapacityM3(node);
                double miss = (volumeM3(node) - promise.VolumesM3[node]) / capacityM3;
                if (!(capacityM3 > 0 && miss > 0 && promise.VolumesM3[node] > FillingMin * capacityM3))
                    continue;
                meanSquares[node] += ((miss * miss) - meanSquares[node]) / Remembered;
                double share = Math.Max(Math.Sqrt(meanSquares[node]), StepShare);
                if (Math.Abs(share - shares[node]) < StepShare)
                    continue;
                shares[node] = share;
                hasChanged = true;
            }
        }

        return hasChanged;
    }

    public void Note(Outlook solved)
    {
        int step = 0;
        while (step + 1 < solved.Horizon.Count && solved.Horizon.StartS(step + 1) < LeadS)
            step++;
        promised.Enqueue((nowS + solved.Horizon.StartS(step + 1), [.. solved.VolumeM3.Select(steps => steps[step])]));
    }

    private double CapacityM3(int node) => network.Nodes[node].Tank?.Storage.CapacityM3 ?? 0;
}
