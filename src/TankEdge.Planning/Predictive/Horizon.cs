namespace TankEdge.Planning.Predictive;

/// <summary>The steps of a programme, which need not be equally long.</summary>
internal sealed class Horizon
{
    private readonly double[] boundsS;

    public Horizon(IEnumerable<double> stepsS)
    {
        StepsS = [.. stepsS];
        boundsS = new double[StepsS.Length + 1];
        for (int step = 0; step < StepsS.Length; step++)
            boundsS[step + 1] = boundsS[step] + StepsS[step];
    }

    public double[] StepsS { get; }

    public int Count => StepsS.Length;

    public double LengthS => boundsS[^1];

    /// <summary>Fine steps while the plan may be followed, and coarser ones where the rain is a guess anyway.</summary>
    public static Horizon Receding(double firstStepS, double lengthS, double growthMax = double.PositiveInfinity)
    {
        List<double> stepsS = [];
        for (double coveredS = 0; coveredS < lengthS; coveredS += stepsS[^1])
        {
            stepsS.Add(
                firstStepS * (stepsS.Count < 4 ? 1 : Math.Clamp(Math.Floor(coveredS / firstStepS / 2), 2, growthMax))
            );
        }

        return new Horizon(stepsS);
    }

    public double StartS(int step) => boundsS[step];

    /// <summary>
    /// How water that arrives evenly between two times falls into the steps. Some may fall outside them all.
    /// </summary>
    public IEnumerable<(int Step, double Share)> Spread(double fromS, double toS)
    {
        int found = Array.BinarySearch(boundsS, fromS);
        for (int step = Math.Max(found >= 0 ? found : ~found - 1, 0); step < Count && boundsS[step] < toS; step++)
            yield return (step, (Math.Min(toS, boundsS[step + 1]) - Math.Max(fromS, boundsS[step])) / (toS - fromS));
    }

    /// <summary>The steps in which one step's outflow arrives.</summary>
    public IEnumerable<(int Step, double Share)> Arrivals(int step, double travelS) =>
        Spread(boundsS[step] + travelS, boundsS[step + 1] + travelS);
}
