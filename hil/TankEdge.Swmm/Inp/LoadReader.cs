using TankEdge.Core.Runoff;

namespace TankEdge.Swmm.Inp;

/// <summary>Reads what enters the sewer, subcatchments and dry-weather flows, and hands it to the nodes.</summary>
internal sealed class LoadReader(InpModel model)
{
    private readonly NameTable<Subcatchment> areas = new("node or subcatchment");
    private readonly NameTable<List<InpRow>> patternRows = model.File.Grouped("PATTERN", "pattern");
    private readonly Dictionary<List<InpRow>, HourlyPattern> patterns = [];

    public static void Read(InpModel model) => new LoadReader(model).ReadAll();

    private void ReadAll()
    {
        model.ForEach("RAINGAGE", row => model.Gauges.Add(row, row));
        model.ForEach("SUBCATCHMENT", ReadArea);
        model.ForEach("SUBAREA", ReadSurface);
        Connect();
        model.ForEach("DWF", row => AddFlow(row, 2, Enumerable.Range(3, 4)));
        model.ForEach("INFLOW", row =>
        {
            if (row.Keyword(1) == "FLOW" && row.Keyword(2) is not ("" or "*"))
                model.Notes.Add("Inflows from a time series are left out, apart from their baseline", row.Name);
            AddFlow(row, 6, [7]);
        });
    }

    private void ReadArea(InpRow row)
    {
        double paved = Math.Min(row.NotNegative(4, "percent impervious") / 100, 1);
        if (paved < 1)
            model.Notes.Add("Only paved ground sheds rain; runoff from pervious ground is left out", row.Name);
        areas.Add(
            row,
            new Subcatchment(row)
            {
                Gauge = model.Gauges.NamedBy(row, 1),
                PavedM2 = row.NotNegative(3, "area") * model.Units.LandM2 * paved,
                WidthM = row.NotNegative(5, "width") * model.Units.LengthM,
                Slope = row.NotNegative(6, "slope") / 100,
            }
        );
    }

    private void ReadSurface(InpRow row)
    {
        Subcatchment area = areas.NamedBy(row, 0);
        area.Roughness = Math.Max(row.NotNegative(1, "roughness"), 0.001);
        area.DepressionMm = row.NotNegative(3, "depression storage") * model.Units.RainMm;
        area.SmoothShare = Math.Min(row.NotNegative(5, "percent without depressions", 0) / 100, 1);
        if (row.Keyword(6) == "PERVIOUS" && row.NotNegative(7, "percent routed", 100) is > 0 and var routed)
        {
            area.PavedM2 *= Math.Max(1 - (routed / 100), 0);
            model.Notes.Add("Paved ground that drains onto pervious ground is left out", row.Name);
        }
    }

    private void Connect()
    {
        Dictionary<Subcatchment, Node> outlets = [];
        foreach (Subcatchment start in areas.All)
        {
            HashSet<Subcatchment> path = [];
            Subcatchment at = start;
            Node? outlet = null;
            while ((outlet = outlets.GetValueOrDefault(at) ?? model.Nodes.Find(at.Row.Words[2])) is null)
            {
                if (!path.Add(at))
                    throw at.Row.Refuse("Its runoff comes back to it in a loop.", "Let it drain to a node.");
                model.Notes.Add("Subcatchments that drain onto another go straight to that one's node", at.Name);
                at = areas.NamedBy(at.Row, 2);
            }

            foreach (Subcatchment passed in path)
                outlets[passed] = outlet;
            outlet.Subcatchments.Add(start);
        }
    }

    private void AddFlow(InpRow row, int flowAt, IEnumerable<int> patternsAt)
    {
        Node node = model.Nodes.NamedBy(row, 0);
        if (row.Keyword(1) != "FLOW")
            return;
        double flowM3s = row.Number(flowAt, "flow", 0) * model.Units.FlowM3s;
        HourlyPattern? hourly = null;
        foreach (
            List<InpRow> rows in patternsAt
                .Where(index => row.Keyword(index) != "")
                .Select(index => patternRows.NamedBy(row, index))
        )
        {
            HourlyPattern pattern = patterns.TryGetValue(rows, out HourlyPattern? known)
                ? known
                : patterns[rows] = ReadPattern(rows);
            if (rows[0].Keyword(1) == "HOURLY")
            {
                hourly = pattern;
            }
            else if (rows[0].Keyword(1) == "WEEKEND")
            {
                model.Notes.Add("Weekend patterns are left out", pattern.Name);
            }
            else
            {
                flowM3s *= pattern.Factors.Average();
                model.Notes.Add("Monthly and daily patterns count by their mean", pattern.Name);
            }
        }

        if (flowM3s < 0)
            model.Notes.Add("Withdrawals are left out", row.Name);
        else if (flowM3s > 0)
            node.DryFlows.Add(new DryFlow(flowM3s, hourly));
    }

    // As in SWMM, factors that are not given are 1.
    private static HourlyPattern ReadPattern(List<InpRow> rows)
    {
        int count = rows[0].Keyword(1) switch
        {
            "HOURLY" or "WEEKEND" => DailyPattern.Hours,
            "DAILY" => 7,
            "MONTHLY" => 12,
            _ => throw rows[0].Unknown(1, "pattern type", "MONTHLY, DAILY, HOURLY or WEEKEND"),
        };
        IEnumerable<double> given = rows.SelectMany(row =>
            Enumerable
                .Range(0, row.Words.Length)
                .Skip(row.Keyword(1) == rows[0].Keyword(1) ? 2 : 1)
                .Select(index => row.NotNegative(index, "factor"))
        );
        return new HourlyPattern(rows[0].Name, [.. given.Concat(Enumerable.Repeat(1.0, count)).Take(count)]);
    }
}
