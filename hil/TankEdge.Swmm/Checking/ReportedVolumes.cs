using TankEdge.Core.Problems;
using TankEdge.Swmm.Engine;
using TankEdge.Swmm.Hydraulics;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Checking;

/// <summary>The volumes in a report that the user has from SWMM, in the terms of <see cref="Volumes"/>.</summary>
internal sealed class ReportedVolumes(SwmmReport report, InpModel model)
{
    // Below this share of the inflow, two of the report's tables differ only by their rounding.
    private const double RoundingShare = 0.005;

    /// <summary>Why the report cannot check this model, as the end of a sentence about it; null if it can.</summary>
    public string? Mismatch()
    {
        if (report.Errors is [var error, ..])
            return $"is of a run that failed with {error.TrimEnd('.')}";
        if (report.Balance is null || !report.Outfalls.Any())
            return "lacks the table 'Flow Routing Continuity' or 'Outfall Loading Summary'";

        // A report's columns are told apart by spaces, so a name counts up to its first.
        IEnumerable<string> own = model.Nodes.All.Select(node => node.Name.Split(' ')[0]);
        if (report.NodeNames.Except(own, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } stranger)
            return $"is of another model, which has a node {Problem.Quote(stranger)}";
        if (own.Except(report.NodeNames, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } missing)
            return $"is of another model, which has no node {Problem.Quote(missing)}";
        return Differs(report.Start, model.Start, "START_TIME") || Differs(report.End, model.End, "END_TIME")
            ? FormattableString.Invariant(
                $"is of another period, {report.Start:yyyy-MM-dd HH:mm} to {report.End:yyyy-MM-dd HH:mm}"
            )
            : null;
    }

    /// <summary>
    /// The balance covers the whole run. The tables by node begin at the report's own start, so they only share it out.
    /// </summary>
    public Volumes Of(ReportedBalance balance, IReadOnlyList<Outfall> plants)
    {
        double[] lostM3 = new double[model.Nodes.All.Count];
        (Node Node, double VolumeM3)[] outfalls = [.. Known(report.Outfalls)];
        ShareOut(balance.FloodingM3, [.. Known(report.Flooding).Where(row => !row.Node.Ponds)], lostM3);

        // The table of outfalls adds what comes in to what goes out, and the balance counts it as inflow.
        double excessM3 = outfalls.Sum(row => row.VolumeM3) - balance.OutflowM3;
        (Node Node, double VolumeM3)[] open = [.. outfalls.Where(row => LetsIn(row.Node))];
        bool isRounding = Math.Abs(excessM3) <= RoundingShare * balance.InflowM3;
        double returnedM3 = !isRounding && excessM3 > 0 && open.Length > 0 ? excessM3 : 0;
        ShareOut(balance.OutflowM3 + returnedM3, outfalls, lostM3);
        ShareOut(-returnedM3, open, lostM3);
        Volumes located = Volumes.Of(balance.InflowM3, lostM3, plants);
        return located with { OverflowM3 = balance.FloodingM3 + balance.OutflowM3 - located.TreatedM3 };
    }

    // A report gives 24:00 as 00:00, and does not move the date on.
    private bool Differs(DateTime? reported, DateTime own, string timeOption)
    {
        double days = Math.Floor((model.File.Option(timeOption)?.Seconds(1, "time") ?? 0) / TimeSpan.SecondsPerDay);
        return reported is { } time && (own - time - TimeSpan.FromDays(days)).Duration() > TimeSpan.FromSeconds(1);
    }

    private static bool LetsIn(Node node) =>
        node is Outfall { StageM: not null } && node.Entries.TrueForAll(LinkLaw.LetsBack);

    private static void ShareOut(double totalM3, (Node Node, double VolumeM3)[] rows, double[] lostM3)
    {
        double listedM3 = rows.Sum(row => row.VolumeM3);
        foreach ((Node node, double volumeM3) in rows.Where(row => row.VolumeM3 > 0))
            lostM3[node.Index] += totalM3 * volumeM3 / listedM3;
    }

    private IEnumerable<(Node Node, double VolumeM3)> Known(IEnumerable<(string Name, double VolumeM3)> rows)
    {
        foreach ((string name, double volumeM3) in rows)
        {
            if (model.Nodes.Find(name) is { } node)
                yield return (node, volumeM3);
        }
    }
}
