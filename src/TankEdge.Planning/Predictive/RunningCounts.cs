using TankEdge.Control.Spills;
using TankEdge.Core.Networks;

namespace TankEdge.Planning.Predictive;

/// <summary>Knows at which tanks a further spill would add nothing to what the objective counts.</summary>
internal sealed class RunningCounts(Network network, SpillObjective objective)
{
    // A spill that starts later than this before the end of its block would run on into the next.
    private const double TailS = 3600;

    private readonly SpillCounter[] counters = [.. network.Nodes.Select(_ => new SpillCounter())];
    private readonly DateTime[] spillDays = new DateTime[network.Nodes.Count];
    private readonly bool[] isCounted = new bool[network.Nodes.Count];
    private double nowS;

    public bool IsRunningAt(int node) => isCounted[node];

    /// <summary>Call once in each planning step. True if that has changed for some tank.</summary>
    public bool Update(NetworkState state)
    {
        bool hasChanged = false;
        nowS += Math.Max(state.ElapsedS, 0);
        for (
            int node = 0;
            objective is not (SpillObjective.Volume or SpillObjective.Load) && node < isCounted.Length;
            node++
        )
        {
            bool isSpilling = state.Reports[node]?.Spills.IsSpilling == true;
            if (isSpilling)
            {
                counters[node].Add(nowS, nowS);
                spillDays[node] = state.Utc.Date;
            }

            bool isRunning = objective switch
            {
                SpillObjective.Spills => nowS + TailS < counters[node].CountedUntilS,
                SpillObjective.SpillDays => state.Utc.AddSeconds(TailS).Date == spillDays[node],
                _ => isSpilling,
            };
            hasChanged |= isRunning != isCounted[node];
            isCounted[node] = isRunning;
        }

        return hasChanged;
    }
}
