using System.Globalization;
using TankEdge.Control.Rules;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Rules;

/// <summary>
/// Writes some of a model's rules as a rule file with SWMM's meaning, and with all that they need of the model.
/// </summary>
/// <param name="ids">What the network calls the model's nodes, links and gauges.</param>
internal sealed class RuleFileText(InpModel model, IReadOnlyDictionary<object, string> ids)
{
    /// <param name="links">The actions on other links are left out.</param>
    public string Of(ControlSection section, IReadOnlyCollection<Passage> links)
    {
        ControlBlock[] rules = [.. section.Rules.Where(rule => rule.Outputs.Exists(set => links.Contains(set.Link)))];
        RuleOutput[] actions = [.. rules.SelectMany(rule => rule.Outputs).Where(set => links.Contains(set.Link))];
        IEnumerable<Node> nodes = rules.SelectMany(rule => rule.Inputs).Select(input => input.Source).OfType<Node>();
        IEnumerable<InpRow> Named(string table) =>
            actions.Where(action => action.Uses(table)).Select(action => action.Row).DistinctBy(row => row.Keyword(6));
        IEnumerable<string> lines =
        [
            "; The rules of the SWMM model that tanks can run, in its units.",
            .. Section("OPTIONS", Options()),
            .. Section("STORAGE", nodes.Distinct().Select(StorageLine)),
            .. Section("PUMPS", links.OfType<PumpLink>().Select(PumpLine)),
            .. Section("OUTLETS", links.OfType<RatedLink>().Select(link => $"{ids[link]} {ids[link.From]}")),
            .. Section("CURVES", Named("CURVE").SelectMany(CurveLines)),
            .. Section("TIMESERIES", Named("TIMESERIES").SelectMany(SeriesLines)),
            "",
            "[CONTROLS]",
            .. section.Definitions.Select(Renamed),
            .. rules.SelectMany(rule => LinesOf(rule, links)),
        ];
        return string.Join('\n', lines) + "\n";
    }

    private static string[] Section(string heading, IEnumerable<string> lines) =>
        lines.ToArray() is [_, ..] all ? ["", $"[{heading}]", .. all] : [];

    private static string Number(double value) => value.ToString("G12", CultureInfo.InvariantCulture);

    private static string Date(DateTime time) => time.ToString("MM/dd/yyyy", CultureInfo.InvariantCulture);

    private static string Time(DateTime time) => time.ToString("HH:mm:ss", CultureInfo.InvariantCulture);

    private string Length(double metres) => Number(metres / model.Units.LengthM);

    private IEnumerable<string> Options()
    {
        RuleTiming timing = ModelRules.TimingOf(model);
        return
        [
            "RULE_MEANING SWMM",
            $"FLOW_UNITS {model.Units.Name}",
            $"ROUTING_STEP {Number(timing.RoutingStepS)}",
            .. timing.RuleStepS > 0 ? [InpRow.LineOf(model.File.Option("RULE_STEP")!.Words)] : Array.Empty<string>(),
            $"START_DATE {Date(model.Start)}",
            $"START_TIME {Time(model.Start)}",
            $"END_DATE {Date(model.End)}",
            $"END_TIME {Time(model.End)}",
        ];
    }

    private string StorageLine(Node node) => $"{ids[node]} {Length(node.FloorM)} {Length(node.TopM - node.FloorM)}";

    private string PumpLine(PumpLink pump) =>
        $"{ids[pump]} {ids[pump.From]} * * {(pump.StartsOn ? "ON" : "OFF")} {Length(pump.StartDepthM)} "
        + Length(pump.StopDepthM);

    // SWMM lets a rule use a curve of any type, and a rule file needs none.
    private IEnumerable<string> CurveLines(InpRow action) =>
        model
            .File["CURVE"]
            .Where(row => row.Keyword(0) == action.Keyword(6))
            .Select(row => InpRow.LineOf(row.Words.Where((word, at) => at != 1 || InpRow.ToNumber(word) is not null)));

    private IEnumerable<string> SeriesLines(InpRow action)
    {
        TimeSeries series = model.SeriesNamedBy(action, 6);
        bool isDated = series.ZeroFor(DateTime.MaxValue) == model.Start;
        return series.TimesS.Zip(series.Values, (timeS, value) =>
        {
            DateTime time = model.Start.AddSeconds(Math.Round(timeS));
            string when = isDated
                ? $"{Date(time)} {Time(time)}"
                : (timeS / 3600).ToString("0.#########", CultureInfo.InvariantCulture);
            return $"{InpRow.LineOf([action.Words[6]])} {when} {Number(value)}";
        });
    }

    private IEnumerable<string> LinesOf(ControlBlock rule, IReadOnlyCollection<Passage> links)
    {
        yield return "";
        yield return InpRow.LineOf(rule.Head.Words);
        foreach (InpRow premise in rule.Premises)
            yield return Renamed(premise);
        RuleOutput[] kept = [.. rule.Outputs.Where(action => links.Contains(action.Link))];
        foreach ((int index, RuleOutput action) in kept.Index())
        {
            string keyword = index > 0 && kept[index - 1].Branch == action.Branch ? "AND" : action.Branch;
            yield return Renamed(action.Row with { Words = [keyword, .. action.Row.Words[1..]] });
        }

        if (rule.Priority is { } priority)
            yield return InpRow.LineOf(priority.Words);
    }

    private string Renamed(InpRow row)
    {
        string IdOf(string word, int index)
        {
            bool Follows(params string[] kinds) => Array.Exists(kinds, kind => row.Says(index - 1, kind));
            object? named =
                index < 2 || row.Says(0, "EXPRESSION") ? null
                : Follows("NODE") ? model.Nodes.Find(word)
                : Follows("GAGE") ? model.Gauges.Find(word)
                : Follows("LINK", "PUMP", "ORIFICE", "WEIR", "OUTLET") ? model.Links.Find(word)
                : null;
            return named is null ? word : ids.GetValueOrDefault(named, word);
        }

        return InpRow.LineOf(row.Words.Select(IdOf));
    }
}
