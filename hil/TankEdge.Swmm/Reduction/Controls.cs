using TankEdge.Control.Rules;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>
/// Carries [CONTROLS] over as a rule file in the model's units, without the rules that tanks cannot run, and learns
/// from the rest which outlets move and how far they are usually open.
/// </summary>
internal sealed class Controls(InpModel model, Location[] tanks, Dictionary<InpRow, string> gauges)
{
    private const int RulesMax = 2000;

    private readonly Dictionary<Node, Location> tankByNode = tanks.ToDictionary(tank => tank.Node);
    private readonly Dictionary<Passage, string> linkIds = [];

    /// <summary>The text of the rule file; null if no rule is left.</summary>
    public string? Import()
    {
        Passage[] movable = [.. tanks.SelectMany(tank => tank.Outlets).Where(link => link is not Conduit)];
        IdList ids = new(model.Notes, movable.Select(link => link.Name));
        foreach (Passage link in movable)
            linkIds[link] = ids.Take(link.Name);
        NameOutlets([]);
        List<Block> blocks = ReadBlocks();
        while (blocks.Exists(block => block.Driven.Count > 0))
        {
            HashSet<Passage> driven = [.. blocks.SelectMany(block => block.Driven)];
            NameOutlets(driven);
            List<(string Text, Block? Block)> lines =
            [
                .. Preamble(blocks).Select(line => (line, (Block?)null)),
                .. blocks.SelectMany(block => block.Lines.Prepend("").Select(line => (line, (Block?)block))),
            ];
            string text = string.Join('\n', lines.Select(line => line.Text)) + "\n";
            ProblemList problems = new();
            if (RuleSet.Parse(text, new Place("", 1, 1), problems) is { } rules)
            {
                _ = new RuleEngine(rules, [.. tanks.Select(AsRuled)], skipsOthers: false, problems);
                if (problems.ErrorCount == 0)
                {
                    Learn(rules, driven);
                    return text;
                }
            }

            // A fault in a curve or an option cannot be laid at one rule's door.
            foreach (Problem problem in problems.All.Where(problem => !problem.IsWarning))
            {
                foreach (
                    Block block in lines.ElementAtOrDefault(problem.Place.Line - 1).Block is { } faulty
                        ? [faulty]
                        : blocks.ToArray()
                )
                {
                    if (blocks.Remove(block))
                    {
                        model.Notes.Add(
                            $"{Problem.Quote(block.Name)} of [CONTROLS], line {block.Head.Place.Line}, is left out. "
                                + $"{problem.Cause.TrimEnd('.')}"
                        );
                    }
                }
            }
        }

        return null;
    }

    private static RuleTank AsRuled(Location tank) =>
        new(tank.Tank!) { Names = [tank.Id], GaugeNames = tank.Gauge is { } gauge ? [gauge] : [] };

    private static string Quoted(string word) => word.Length == 0 || word.Any(char.IsWhiteSpace) ? $"\"{word}\"" : word;

    private static string Line(IEnumerable<string> words) => string.Join(' ', words.Select(Quoted));

    // Rules set a tank to the mean of its named outlets, so a gate that none moves stays unnamed beside one that does.
    private void NameOutlets(HashSet<Passage> driven)
    {
        bool IsNamed(Passage link) =>
            link is PumpLink || driven.Contains(link) || !link.From.Exits.Exists(driven.Contains);
        foreach (Location tank in tanks)
        {
            tank.Tank = tank.Tank! with
            {
                OutletIds =
                [
                    .. tank
                        .Outlets.Where(link => linkIds.ContainsKey(link) && IsNamed(link))
                        .Select(link => linkIds[link]),
                ],
            };
        }
    }

    private List<Block> ReadBlocks()
    {
        List<Block> blocks = [];
        string? part = null;
        bool hasAction = false;
        foreach (InpRow row in model.File["CONTROL"])
        {
            string keyword = row.Keyword(0);
            if (keyword is "RULE" or "VARIABLE" or "EXPRESSION" || blocks.Count == 0)
            {
                if (blocks.Count == RulesMax)
                {
                    throw row.Refuse(
                        $"The model has more than {RulesMax} rules and variables.",
                        "Remove those that do not act on a tank's outlet."
                    );
                }

                blocks.Add(new Block(row));
                part = null;
            }

            if (keyword is "THEN" or "ELSE")
            {
                part = keyword;
                hasAction = false;
            }
            string[] words = Renamed(row);
            if (part is not null && keyword is "THEN" or "ELSE" or "AND" && row.Words.Length > 2)
            {
                if (model.Links.Find(row.Words[2]) is not { } link || !linkIds.ContainsKey(link))
                {
                    model.Notes.Add(
                        "Rules' actions on links that are no tank's gate or pump are left out",
                        row.Words[2]
                    );
                    continue;
                }

                words[0] = hasAction ? "AND" : part;
                hasAction = true;
                blocks[^1].Driven.Add(link);
            }

            blocks[^1].Lines.Add(Line(words));
        }

        blocks.RemoveAll(block => block.Head.Keyword(0) == "RULE" && block.Driven.Count == 0);
        return blocks;
    }

    private string[] Renamed(InpRow row) =>
        [
            .. row.Words.Select(
                (word, index) =>
                    index < 2 || row.Keyword(0) is "RULE" or "EXPRESSION"
                        ? word
                        : row.Keyword(index - 1) switch
                        {
                            "NODE"
                                when model.Nodes.Find(word) is { } node
                                    && tankByNode.TryGetValue(node, out Location? tank) => tank.Id,
                            "LINK"
                            or "ORIFICE"
                            or "WEIR"
                            or "OUTLET"
                            or "PUMP" when model.Links.Find(word) is { } link => linkIds.GetValueOrDefault(link, word),
                            "GAGE" when model.Gauges.Find(word) is { } gauge => gauges.GetValueOrDefault(gauge, word),
                            _ => word,
                        }
            ),
        ];

    private IEnumerable<string> Preamble(List<Block> blocks)
    {
        var words = blocks
            .SelectMany(block => block.Lines)
            .SelectMany(line => InpRow.Split(line, default).Words)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        IEnumerable<string> Section(string keyword, string heading, IEnumerable<string> lines) =>
            words.Contains(keyword) ? lines.Prepend(heading) : [];
        IEnumerable<string> Used(string section) =>
            model.File[section].Where(row => words.Contains(row.Name)).Select(row => Line(row.Words));
        return
        [
            "; The rules of the SWMM model, in its units.",
            "[OPTIONS]",
            $"FLOW_UNITS {model.Units.Name}",
            .. model.File.Option("RULE_STEP") is { } step ? [Line(step.Words)] : Array.Empty<string>(),
            .. Section("HEAD", "[STORAGE]", tanks.Select(tank => $"{tank.Id} {tank.Node.Row.Words[1]}")),
            .. Section("CURVE", "[CURVES]", Used("CURVE")),
            .. Section("TIMESERIES", "[TIMESERIES]", Used("TIMESERIES")),
            "[CONTROLS]",
        ];
    }

    private void Learn(RuleSet rules, HashSet<Passage> driven)
    {
        double[][] openings = [.. ((double[])[0, 0.5, 1]).Select(filling => OpeningsAt(rules, filling))];
        bool drivesGates = driven.Any(link => link is not PumpLink);
        foreach ((int index, Location location) in tanks.Index())
        {
            Tank tank = location.Tank!;
            bool isDriven = location.Outlets.Exists(driven.Contains);
            if (tank.Outlet.Kind == OutletKind.Pumps)
            {
                if (isDriven)
                {
                    model.Notes.Add(
                        "Under the model's rules a station follows them alone, "
                            + "and under 'static' its start and stop depths",
                        location.Node.Name
                    );
                }
            }
            else if (isDriven)
            {
                double[] settings = [.. openings.Select(probe => probe[index]).Order()];
                location.Tank = tank with { StaticOpening = settings[1] >= 0.01 ? settings[1] : 1 };
                model.Notes.Add(
                    "The fixed opening is the middle of what the rules set with all tanks empty, half full and full, "
                        + "or 1 if that is shut",
                    location.Node.Name
                );
            }
            else if (drivesGates && tank.Controlled)
            {
                location.Tank = tank with { Controlled = false };
                model.Notes.Add("Gates that no rule moves are taken to be fixed", location.Node.Name);
            }

            ProblemList problems = new();
            RuleTank alone = AsRuled(location);
            location.HasOwnRules =
                isDriven
                && new RuleEngine(rules, [alone], skipsOthers: true, problems).Drives(alone)
                && problems.ErrorCount == 0;
        }
    }

    private double[] OpeningsAt(RuleSet rules, double filling)
    {
        RuleTank[] ruled = [.. tanks.Select(AsRuled)];
        foreach (RuleTank tank in ruled)
        {
            tank.LevelM = Reading.Of(filling * tank.Tank.Storage.DepthM);
            tank.InflowM3s = tank.OutflowM3s = tank.RainTotalMm = Reading.Of(0);
        }

        RuleEngine engine = new(rules, ruled, skipsOthers: false, new ProblemList());
        engine.Advance(new DateTime(2024, 6, 3, 12, 0, 0, DateTimeKind.Utc), 1);
        engine.Evaluate();
        return [.. ruled.Select(tank => engine.OutcomeFor(tank).Opening)];
    }

    /// <summary>A rule, a variable or an expression.</summary>
    private sealed class Block(InpRow head)
    {
        public InpRow Head => head;

        public string Name => head.Words.ElementAtOrDefault(1) ?? head.Name;

        public List<string> Lines { get; } = [];

        public List<Passage> Driven { get; } = [];
    }
}
