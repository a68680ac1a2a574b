using TankEdge.Control.State;

namespace TankEdge.Control.Diagnosis;

/// <summary>The flows of the last minutes, from which a level's further course can be expected.</summary>
internal sealed class RecentFlows
{
    /// <summary>The time constant of the means.</summary>
    public const double MeanS = 240;

    // An inflow that has paused is not counted on again for hours.
    private const double RecoveryS = 2 * 3600;

    private double inflowM3s = double.NaN;
    private double outflowM3s;
    private double runoffM3s;
    private double steadyInflowM3s = double.NaN;
    private double lastOutflowM3s;
    private double lastSwitchM3s;

    /// <summary>NaN until it has been known.</summary>
    public double InflowM3s => inflowM3s;

    public double OutflowM3s => outflowM3s;

    public double RunoffM3s => runoffM3s;

    /// <summary>About the least that has come in during the last hours. NaN until it has been known.</summary>
    public double SteadyInflowM3s => steadyInflowM3s;

    /// <summary>The larger change of the outflow between the last three periods.</summary>
    public double SwitchedM3s { get; private set; }

    public void Update(Period period)
    {
        double nowOutM3s = period.OutflowM3s.OrNull() ?? lastOutflowM3s;
        double switchM3s = Math.Abs(nowOutM3s - lastOutflowM3s);
        SwitchedM3s = Math.Max(switchM3s, lastSwitchM3s);
        lastSwitchM3s = switchM3s;
        lastOutflowM3s = nowOutM3s;
        if (!period.InflowM3s.TryGet(out double nowInM3s))
            return;

        bool isFirst = double.IsNaN(inflowM3s);
        double share = isFirst ? 1 : period.ShareOf(MeanS);
        inflowM3s = Mean(isFirst ? 0 : inflowM3s, nowInM3s, share);
        outflowM3s = Mean(outflowM3s, nowOutM3s, share);
        runoffM3s = Mean(runoffM3s, period.RunoffM3s, share);
        steadyInflowM3s =
            steadyInflowM3s < inflowM3s ? Mean(steadyInflowM3s, inflowM3s, period.ShareOf(RecoveryS)) : inflowM3s;
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("inflowM3s", ref inflowM3s);
        archive.Keep("outflowM3s", ref outflowM3s);
        archive.Keep("runoffM3s", ref runoffM3s);
        archive.Keep("steadyInflowM3s", ref steadyInflowM3s);
        archive.Keep("lastOutflowM3s", ref lastOutflowM3s);
        archive.Keep("lastSwitchM3s", ref lastSwitchM3s);
    }

    /// <summary>One step of a running mean of a flow. It ends at 0, since denormal numbers are slow.</summary>
    public static double Mean(double meanM3s, double nowM3s, double share)
    {
        double nextM3s = meanM3s + ((nowM3s - meanM3s) * share);
        return Math.Abs(nextM3s) < 1e-12 ? 0 : nextM3s;
    }
}
