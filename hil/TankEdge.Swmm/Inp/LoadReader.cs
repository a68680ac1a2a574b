using System.Globalization;

namespace TankEdge.Swmm.Inp;

/// <summary>Reads what enters the sewer into <see cref="InpModel.Loads"/>, and notes what is not computed.</summary>
internal sealed class LoadReader(InpModel model)
{
    private const double UsualWetStepS = 300;

    private readonly Loads loads = model.Loads;
    private readonly Dictionary<Pattern, HourlyPattern> hourlyPatterns = [];

    public static void Read(InpModel model) => new LoadReader(model).ReadAll();

    private void ReadAll()
    {
        model.ForEach("RAINGAGE", row => model.Gauges.Add(row, row));
        new SubcatchmentReader(model).Read();
        loads.Climate.Read(model);
        loads.IgnoresRain = model.File.IsOn("IGNORE_RAINFALL");
        if (!loads.IgnoresRain && !model.File.IsOn("IGNORE_RDII"))
            new SewershedReader(model).Read();
        ForEachFlow("DWF", (node, row) => AddPatterned(node, row.Number(2, "flow", 0), row, [3, 4, 5, 6]));
        ForEachFlow("INFLOW", AddDirect);
        loads.WetStepS = WetStepS();
        NoteWhatIsLeftOut();
    }

    // Of a node's lines about flow, the last counts.
    private void ForEachFlow(string section, Action<Node, InpRow> read)
    {
        Dictionary<Node, InpRow> last = [];
        model.ForEach(section, row =>
        {
            Node node = model.Nodes.NamedBy(row, 0);
            if (row.Says(1, "FLOW") && !model.File["POLLUT"].Any(other => other.Keyword(0) == row.Keyword(1)))
                last[node] = row;
        });
        model.ForEach(section, row =>
        {
            Node node = model.Nodes.NamedBy(row, 0);
            if (ReferenceEquals(last.GetValueOrDefault(node), row))
                read(node, row);
        });
    }

    private void AddDirect(Node node, InpRow row)
    {
        if (row.Keyword(2) is not ("" or "*"))
        {
            double unitM3s = row.Number(5, "scale factor", 1) * model.Units.FlowM3s;
            loads.Series.Add(new SeriesFlow(node, model.SeriesNamedBy(row, 2), unitM3s));
        }

        AddPatterned(node, row.Number(6, "baseline", 0), row, [7]);
    }

    private void AddPatterned(Node node, double flow, InpRow row, int[] patternsAt)
    {
        Pattern[] patterns =
        [
            .. patternsAt
                .Where(index => row.Keyword(index) != "")
                .Select(index => model.PatternNamedBy(row, index))
                .Reverse()
                .DistinctBy(pattern => pattern.Kind),
        ];
        if (flow == 0)
            return;
        loads.Patterned.Add(new PatternedFlow(node, flow * model.Units.FlowM3s, patterns));
        double meanM3s = patterns
            .Where(pattern => pattern.Kind is PatternKind.Monthly or PatternKind.Daily)
            .Aggregate(flow * model.Units.FlowM3s, (product, pattern) => product * pattern.Factors.Average());
        Pattern? hourly = Array.Find(patterns, pattern => pattern.Kind == PatternKind.Hourly);
        if (hourly is not null && !hourlyPatterns.ContainsKey(hourly))
            hourlyPatterns[hourly] = new(hourly.Name, [.. hourly.Factors.Select(factor => Math.Max(factor, 0))]);
        if (meanM3s > 0)
            node.DryFlows.Add(new DryFlow(meanM3s, hourly is null ? null : hourlyPatterns[hourly]));
    }

    // SWMM shortens it to the interval of any gauge that reads a time series.
    private double WetStepS() =>
        loads
            .Subcatchments.All.Select(area => area.Gauge)
            .Concat(loads.Sewersheds.Select(shed => shed.Hydrographs.Gauge))
            .Distinct()
            .Where(gauge => gauge.Says(4, "TIMESERIES"))
            .Select(gauge => gauge.Seconds(2, "interval"))
            .Append(model.File.Option("WET_STEP")?.Seconds(1, "step") ?? UsualWetStepS)
            .Where(stepS => stepS >= 1)
            .DefaultIfEmpty(UsualWetStepS)
            .Min();

    private void NoteWhatIsLeftOut()
    {
        if (loads.IgnoresRain)
            model.Notes.Add("The model says IGNORE_RAINFALL, so no rain has any effect on it, as in SWMM");
        if (model.File.IsOn("IGNORE_ROUTING"))
            model.Notes.Add("The model says IGNORE_ROUTING. Its sewer is run all the same");
        if (!model.File.IsOn("IGNORE_SNOWMELT") && model.File["SNOWPACK"].Count > 0)
        {
            NoteArea(
                "Snow is not computed, so it runs off at once, as rain,",
                loads.Subcatchments.All.Where(area => area.Row.Keyword(8) != "")
            );
        }

        NoteArea(
            "The formulas of [GWF] are left out, so groundwater follows only the coefficients of [GROUNDWATER]",
            model
                .File["GWF"]
                .Select(row => loads.Subcatchments.Find(row.Name))
                .OfType<Subcatchment>()
                .Where(area => area.Groundwater is not null)
        );
        foreach (InpRow row in model.File["FILE"].Where(row => row.Says(0, "USE") && row.Words.Length > 2))
        {
            string effect =
                row.Says(1, "HOTSTART") ? "the run starts from the model's initial depths, on dry ground"
                : row.Says(1, "INFLOW") ? "the water that it brings is missing"
                : "what it holds is computed from the model";
            model.Notes.Add($"The {row.Keyword(1)} file is not read, so {effect}", row.Words[2]);
        }
    }

    private void NoteArea(string note, IEnumerable<Subcatchment> concerned)
    {
        Subcatchment[] areas = [.. concerned.Distinct().OrderByDescending(area => area.AreaM2)];
        string hectares = (areas.Sum(area => area.AreaM2) / 10_000).ToString("0.##", CultureInfo.InvariantCulture);
        foreach (Subcatchment area in areas)
            model.Notes.Add($"{note} on {hectares} ha", area.Name);
    }
}
