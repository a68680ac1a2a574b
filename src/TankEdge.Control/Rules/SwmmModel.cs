using TankEdge.Core.Problems;

namespace TankEdge.Control.Rules;

/// <summary>What a rule file's RULE_MEANING says.</summary>
internal enum RuleMeaning
{
    /// <summary>TankEdge's own, with a warning wherever SWMM's differs.</summary>
    Unstated,
    TankEdge,
    Swmm,
}

/// <summary>A line of [PUMPS], [ORIFICES], [WEIRS] or [OUTLETS].</summary>
/// <param name="Node">The one that it takes its water from.</param>
internal sealed record ListedLink(string Section, string Node)
{
    public bool StartsOn { get; init; } = true;

    /// <summary>A pump's, in the model's unit of length; 0 for none.</summary>
    public double StartDepth { get; init; }

    public double StopDepth { get; init; }
}

/// <summary>What the other sections of an .inp file tell the rules. Bare rules are in metres and m³/s.</summary>
internal sealed class SwmmModel
{
    private const double FootM = 0.3048;
    private const double GallonM3 = 0.003785411784;

    private static readonly Dictionary<string, (double FlowM3s, bool IsUs)> FlowUnits = new()
    {
        ["CMS"] = (1, false),
        ["LPS"] = (0.001, false),
        ["MLD"] = (1000.0 / 86400, false),
        ["CFS"] = (FootM * FootM * FootM, true),
        ["GPM"] = (GallonM3 / 60, true),
        ["MGD"] = (GallonM3 * 1e6 / 86400, true),
    };

    private readonly Dictionary<string, List<SwmmLine>> curveLines = [];
    private readonly Dictionary<string, List<SwmmLine>> seriesLines = [];
    private readonly Dictionary<string, TableSetting> tables = [];
    private readonly Dictionary<string, SwmmLine> otherOptions = [];
    private readonly List<SwmmLine> controls = [];
    private (double FlowM3s, bool IsUs) units = FlowUnits["CMS"];

    public SwmmModel(string text, Place start, ProblemList problems)
    {
        string section = "[CONTROLS]";
        int number = start.Line - 1;
        foreach (string raw in text.Split('\n'))
        {
            Place place = start with { Line = ++number };
            ReadOnlySpan<char> trimmed = raw.AsSpan().Trim();
            if (trimmed.StartsWith('['))
            {
                section = trimmed[..(trimmed.IndexOf(']') + 1)].ToString().ToUpperInvariant();
            }
            else if (section == "[CONTROLS]" && raw.Length > SwmmLine.LengthMax && !trimmed.StartsWith(';'))
            {
                problems.Error(
                    place,
                    $"The line is longer than {SwmmLine.LengthMax} characters.",
                    "Give each clause a line of its own."
                );
            }
            else if (trimmed is [not ';', ..] && problems.ErrorCount < ProblemList.ListedMax)
            {
                Guarded(problems, () => Take(section, new SwmmLine(raw, place)));
            }
        }

        if (AsInSwmm)
            Guarded(problems, () => Timing = ReadTiming());
    }

    public RuleMeaning Meaning { get; private set; }

    public bool AsInSwmm => Meaning == RuleMeaning.Swmm;

    /// <summary>Null unless the file has SWMM's meaning.</summary>
    public RuleTiming? Timing { get; private set; }

    public IEnumerable<SwmmLine> Controls =>
        controls.Select(line => AsInSwmm ? new SwmmLine(line.Text, line.PlaceAt(0), asInSwmm: true) : line);

    public Dictionary<string, ListedLink> Links { get; } = [];

    /// <summary>The links that [XSECTIONS] gives as circles.</summary>
    public HashSet<string> RoundLinks { get; } = [];

    /// <summary>A storage unit's full depth, in the model's unit of length.</summary>
    public Dictionary<string, double> DepthByNode { get; } = [];

    /// <summary>In the model's unit of length.</summary>
    public Dictionary<string, double> FloorByNode { get; } = [];

    /// <summary>RULE_STEP, or 0 for every cycle.</summary>
    public double StepS { get; private set; }

    public double LengthUnitM => units.IsUs ? FootM : 1;

    public double RainUnitMm => units.IsUs ? 25.4 : 1;

    public double FlowUnitM3s => units.FlowM3s;

    public static void Guarded(ProblemList problems, Action read)
    {
        try
        {
            read();
        }
        catch (InputException refused)
        {
            problems.Add(refused.Problems[0]);
        }
    }

    /// <summary>Reads the curve or time series that the line names next.</summary>
    public TableSetting Table(SwmmLine line, bool isSeries)
    {
        Place place = line.Place;
        string name = line.TakeId("a name");
        Dictionary<string, List<SwmmLine>> known = isSeries ? seriesLines : curveLines;
        if (!known.TryGetValue(name, out List<SwmmLine>? lines))
        {
            throw new InputException(
                place,
                $"There is no {Problem.Quote(name)} under {(isSeries ? "[TIMESERIES]" : "[CURVES]")}.",
                Spelling.Suggest(name, known.Keys)
            );
        }

        string key = $"{isSeries} {name}";
        return tables.TryGetValue(key, out TableSetting? table)
            ? table
            : tables[key] = ReadTable(lines, isSeries, place);
    }

    private static TableSetting ReadTable(List<SwmmLine> lines, bool isSeries, Place usedAt)
    {
        List<(double X, double Y)> points = [];
        double? day = null;
        foreach (SwmmLine line in lines)
        {
            line.Accept("CONTROL");
            while (!line.IsAtEnd)
            {
                Place place = line.Place;
                if (isSeries && line.Peek is [_, .. var rest] && rest.AsSpan().ContainsAny('/', '-'))
                    day = line.Date();
                points.Add((isSeries ? ((day ?? 0) * 24) + line.Hours() : line.Number(), line.Number()));
                if (points.Count > 1 && points[^1].X < points[^2].X)
                {
                    throw new InputException(
                        place,
                        "This point lies before the one above it.",
                        "List the points in rising order."
                    );
                }
            }
        }

        Measure? over = isSeries
            ? new Measure(Subject.Simulation, "", day is null ? Quantity.Time : Quantity.Date)
            : null;
        return points.Count > 0
            ? new TableSetting([.. points], over)
            : throw new InputException(usedAt, "It has no points.", "Add some.");
    }

    private static ListedLink ReadLink(string section, SwmmLine line)
    {
        ListedLink link = new(section, line.TakeId("its inlet node"));
        string[] words = line.Rest();
        double DepthAt(int index) => SwmmLine.ToNumber(words.ElementAtOrDefault(index) ?? "") ?? 0;
        return section != "[PUMPS]"
            ? link
            : link with
            {
                StartsOn = words is not [_, _, "OFF", ..],
                StartDepth = DepthAt(3),
                StopDepth = DepthAt(4),
            };
    }

    private RuleTiming ReadTiming()
    {
        DateTime? At(string which) =>
            otherOptions.TryGetValue($"{which}_DATE", out SwmmLine? date)
                ? DateTime
                    .SpecifyKind(default, DateTimeKind.Utc)
                    .AddDays(Math.Clamp(date.Date(), 2, DateOnly.MaxValue.DayNumber - 2))
                    .AddHours(Math.Clamp(otherOptions.GetValueOrDefault($"{which}_TIME")?.Hours() ?? 0, 0, 24))
                : null;

        // ROUTING_STEP alone is in seconds where it is a plain number.
        double routingStepS = otherOptions.TryGetValue("ROUTING_STEP", out SwmmLine? step)
            ? SwmmLine.ToNumber(step.Peek) ?? step.Hours() * 3600
            : RuleTiming.UsualRoutingStepS;
        return routingStepS > 0
            ? new RuleTiming(At("START"), Math.Max(Math.Round(StepS), 0), routingStepS) { End = At("END") }
            : throw new InputException(step!.PlaceAt(0), "ROUTING_STEP is not above zero.", "Give it in seconds.");
    }

    private void Take(string section, SwmmLine line)
    {
        switch (section)
        {
            case "[CONTROLS]":
                controls.Add(line);
                break;
            case "[OPTIONS]" when line.Accept("FLOW_UNITS"):
                units = line.Read<(double, bool)>(string.Join(", ", FlowUnits.Keys), word =>
                    FlowUnits.TryGetValue(word, out var unit) ? unit : null
                );
                break;
            case "[OPTIONS]" when line.Accept("RULE_STEP"):
                StepS = line.Hours() * 3600;
                break;
            case "[OPTIONS]" when line.Accept("RULE_MEANING"):
                Meaning =
                    line.Accept("SWMM") ? RuleMeaning.Swmm
                    : line.Accept("TANKEDGE") ? RuleMeaning.TankEdge
                    : throw line.Unexpected("SWMM or TANKEDGE");
                break;
            case "[OPTIONS]":
                otherOptions[line.TakeId("an option")] = line;
                break;
            case "[XSECTIONS]" when line.Rest() is [var link, "CIRCULAR", ..]:
                RoundLinks.Add(link);
                break;
            case "[ORIFICES]" or "[PUMPS]" or "[WEIRS]" or "[OUTLETS]":
                Links[line.TakeId("a link")] = ReadLink(section, line);
                break;
            case "[STORAGE]":
                string node = line.TakeId("a node");
                FloorByNode[node] = line.Number();
                if (SwmmLine.ToNumber(line.Peek) is { } depth)
                    DepthByNode[node] = depth;
                break;
            case "[CURVES]" or "[TIMESERIES]":
                Dictionary<string, List<SwmmLine>> known = section == "[CURVES]" ? curveLines : seriesLines;
                string name = line.TakeId("a name");
                known.TryAdd(name, []);
                known[name].Add(line);
                break;
        }
    }
}
