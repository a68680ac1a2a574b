using TankEdge.Control.Rules;
using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;
using TankEdge.Swmm.Water;

namespace TankEdge.Swmm.Rules;

/// <summary>Answers the rules' questions from the state of a running model, in the model's units.</summary>
internal sealed class RuledModel(RunPlan plan, ModelState state) : IRuledModel
{
    private const int VolumeSlices = 256;

    private readonly InpModel model = plan.Model;
    private readonly DateTime origin = plan.Origin;
    private readonly Lazy<GaugeColumns?> rain = new(() => plan.Rain ?? ModelRain.Of(plan.Model));

    public DateTime Now { get; set; }

    public List<Node> WatchedNodes { get; } = [];

    public RuledLink Link(string name, Place place)
    {
        Passage link = model.Links.NamedBy(RowOf(name, place), 0);
        return new RuledLink(
            link.Index,
            link is PumpLink or RatedLink ? double.PositiveInfinity : 1,
            plan.Steered.Contains(link)
        );
    }

    public Func<double>? Reader(Subject subject, string name, Quantity quantity, int hours, Place place)
    {
        InpRow row = RowOf(name, place);
        return subject switch
        {
            Subject.Node => ReaderOf(model.Nodes.NamedBy(row, 0), quantity),
            Subject.Link => LinkReadings.Reader(model, state, model.Links.NamedBy(row, 0), quantity),
            Subject.Gage => ReaderOf(model.Gauges.NamedBy(row, 0), hours),
            _ => throw row.Refuse("SWMM has no POINT.", "Keep this rule in the site's own rules."),
        };
    }

    public Func<double, double> Curve(string name, Place place) => model.CurveNamedBy(RowOf(name, place), 0).At;

    public Func<double> Series(string name, Place place)
    {
        TimeSeries series = model.SeriesNamedBy(RowOf(name, place), 0);
        return () => series.At(Now, origin, extends: true);
    }

    /// <summary>SWMM keeps a gauge dry unless a subcatchment or a unit hydrograph takes its rain.</summary>
    public static bool IsInUse(InpModel model, InpRow gauge) =>
        model
            .File["SUBCATCHMENT"]
            .Concat(model.File["HYDROGRAPH"].Where(row => row.Words.Length == 2))
            .Any(row => row.Words.Length > 1 && model.Gauges.Find(row.Words[1]) == gauge);

    private static InpRow RowOf(string name, Place place) => new([name], place);

    // SWMM counts no water in a manhole but what ponds on it, and none above the top of a storage unit.
    private static Func<double, double> VolumeM3Of(Node node)
    {
        double fullM = node.TopM - node.FloorM;
        if (node is not StorageUnit tank || fullM <= 0)
            return depthM => node.PondM2 * Math.Max(depthM - fullM, 0);
        double sliceM = fullM / VolumeSlices;
        double Above(int slice, double heightM) => heightM * tank.AreaM2At((slice * sliceM) + (heightM / 2));
        double[] belowM3 = new double[VolumeSlices + 1];
        for (int slice = 0; slice < VolumeSlices; slice++)
            belowM3[slice + 1] = belowM3[slice] + Above(slice, sliceM);
        return depthM =>
        {
            double heldM = Math.Clamp(depthM, 0, fullM);
            int slice = (int)(heldM / sliceM);
            return belowM3[slice] + Above(slice, heldM - (slice * sliceM));
        };
    }

    private Func<double> ReaderOf(Node node, Quantity quantity)
    {
        double unitM = model.Units.LengthM;
        switch (quantity)
        {
            case Quantity.Inflow:
                return () => state.LateralsM3s[node.Index] / model.Units.FlowM3s;
            case Quantity.MaxDepth:
                double fullM = node.TopM - node.FloorM;
                return () => fullM / unitM;
            case Quantity.Volume:
                WatchedNodes.Add(node);
                Func<double, double> volumeM3 = VolumeM3Of(node);
                return () => volumeM3(state.DepthsM[node.Index]) / (unitM * unitM * unitM);
            default:
                WatchedNodes.Add(node);
                double datumM = quantity == Quantity.Head ? node.FloorM : 0;
                Func<double> depthM = LinkReadings.DepthMAt(model, state, node);
                return () => (datumM + depthM()) / unitM;
        }
    }

    // The present intensity for 0 hours. Past rain is that of whole hours since the start, without the one under way.
    private Func<double> ReaderOf(InpRow gauge, int hours)
    {
        int index = model.Gauges.All.Index().First(entry => entry.Item == gauge).Index;
        if (!IsInUse(model, gauge) || rain.Value is not { } gauges || gauges.Columns[index] < 0)
            return () => 0;
        int column = gauges.Columns[index];
        double[] totalsMm = new double[gauges.Series.Gauges.Count];
        DateTime first = plan.From < origin ? plan.From : origin;
        double Before(DateTime utc)
        {
            gauges.Series.TotalsMmBefore(utc > first ? utc : first, totalsMm);
            return totalsMm[column] / model.Units.RainMm;
        }

        // The rounding lets a premise find the very intensity that the model states.
        return hours == 0
            ? () => Math.Round((Before(Now.AddSeconds(1)) - Before(Now)) * 3600, 6)
            : () =>
            {
                DateTime hour = origin.AddHours(Math.Floor((Now - origin).TotalHours));
                DateTime since = (hour - first).TotalHours > hours ? hour.AddHours(-hours) : first;
                return Math.Round(Before(hour) - Before(since), 9);
            };
    }
}
