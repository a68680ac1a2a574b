using TankEdge.Control.Rules;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Rules;

namespace TankEdge.Swmm.Reduction;

/// <summary>
/// Carries [CONTROLS] over as a rule file for the sites. A tank's rules are in it only if all of them can run on
/// TankEdge with SWMM's meaning, so that no rule shuts a gate without the one that opens it.
/// </summary>
internal sealed class Controls(InpModel model, Location[] tanks, Dictionary<InpRow, string> gauges)
{
    private const int SeriesPointsMax = 10_000;

    // Up to this share of backwater, a tank's volume counts as that of its storage unit.
    private const double BackwaterShareMax = 0.02;

    private readonly Dictionary<Node, Location> tankByNode = tanks.ToDictionary(tank => tank.Node);
    private readonly Dictionary<Passage, Location> tankByLink = [];
    private readonly Dictionary<object, string> ids = [];

    /// <summary>Names the tanks' outlets and gives them their fixed openings. It never refuses a model.</summary>
    /// <returns>The text of the rule file; null if no rule is left.</returns>
    public string? Import(ControlSection section)
    {
        NameAll();
        HashSet<Passage> driven = [.. section.Rules.SelectMany(rule => rule.Outputs).Select(set => set.Link)];
        if (driven.Count == 0)
            return null;
        LearnOpenings(driven);
        return Export(section, Choose(section, driven));
    }

    private static RuleTank AsRuled(Location tank) =>
        new(tank.Tank!) { Names = [tank.Id], GaugeNames = tank.Gauge is { } gauge ? [gauge] : [] };

    private static Passage[] MovableOf(Location tank) => [.. tank.Outlets.Where(link => link is not Conduit)];

    // A tank has one opening. That does for equal pumps, and for outlets that the rules always set alike.
    private static bool MoveAsOne(Passage[] links, List<ControlBlock> rules)
    {
        IEnumerable<(string, string, string)> ActionsOn(Passage link) =>
            rules.SelectMany(rule =>
                rule.Outputs.Where(set => set.Link == link).Select(set => (rule.Name, set.Branch, set.Value))
            );
        return Array.TrueForAll(links, link => link is PumpLink && link.Row.Keyword(3) == links[0].Row.Keyword(3))
            || Array.TrueForAll(links, link => ActionsOn(link).SequenceEqual(ActionsOn(links[0])));
    }

    private void NameAll()
    {
        IdList linkIds = new(model.Notes, tanks.SelectMany(MovableOf).Select(link => link.Name));
        foreach (Location tank in tanks)
        {
            ids[tank.Node] = tank.Id;
            foreach (Passage link in MovableOf(tank))
            {
                ids[link] = linkIds.Take(link.Name);
                tankByLink[link] = tank;
            }

            tank.Tank = tank.Tank! with { OutletIds = [.. MovableOf(tank).Select(link => ids[link])] };
        }

        foreach ((InpRow gauge, string id) in gauges)
            ids[gauge] = id;
    }

    private void LearnOpenings(HashSet<Passage> driven)
    {
        double[] usual = UsualSettings.Of(model, [.. tanks.Select(tank => (tank.Node, tank.Tank!.Storage.DepthM))]);
        foreach (Location tank in tanks)
        {
            if (tank.Tank!.Outlet.Kind == OutletKind.Pumps || !MovableOf(tank).Any(driven.Contains))
                continue;
            double opening = Math.Min(MovableOf(tank).Max(link => usual[link.Index]), 1);
            tank.Tank = tank.Tank with { StaticOpening = opening >= 0.01 ? opening : 1 };
            model.Notes.Add(
                "The fixed opening is the middle of what the rules set with all tanks empty, half full and full, "
                    + "or 1 if that is shut",
                tank.Node.Name
            );
        }
    }

    // One tank's rules may read another's setting, so that to leave out one can mean to leave out more.
    private List<Location> Choose(ControlSection section, HashSet<Passage> driven)
    {
        foreach (Passage link in driven.Where(link => !tankByLink.ContainsKey(link)))
            NoteLeftOut("they are no tank's gate or pump", link);
        ILookup<Location?, ControlBlock> rulesByTank = section
            .Rules.SelectMany(rule => rule.Outputs.Select(set => (Tank: tankByLink.GetValueOrDefault(set.Link), rule)))
            .Distinct()
            .ToLookup(entry => entry.Tank, entry => entry.rule);
        List<Location> chosen = [.. tanks.Where(rulesByTank.Contains)];
        for (int before = -1; before != chosen.Count; )
        {
            before = chosen.Count;
            foreach (Location tank in chosen.ToArray())
            {
                if (ObstacleTo(tank, [.. rulesByTank[tank]], chosen) is not { } obstacle)
                    continue;
                chosen.Remove(tank);
                foreach (Passage link in tank.Outlets.Where(driven.Contains))
                    NoteLeftOut(obstacle, link);
            }
        }

        return chosen;
    }

    private void NoteLeftOut(string why, Passage link) =>
        model.Notes.Add($"The rules of these links run in the model but are in no rule file, because {why}", link.Name);

    private string? ObstacleTo(Location tank, List<ControlBlock> rules, List<Location> chosen)
    {
        if (!MoveAsOne(MovableOf(tank), rules))
            return "they differ from other outlets of a tank that has a single opening";
        foreach (ControlBlock rule in rules)
        {
            string name = $"the rule {Problem.Quote(rule.Name)}, line {rule.Head.Place.Line},";
            if (rule.Inputs.Find(input => !IsKnown(input, chosen)) is { } unknown)
            {
                string source = unknown.Source is Element element ? element.Name : ((InpRow)unknown.Source).Name;
                return $"{name} reads of {Problem.Quote(source)} what no site knows";
            }

            foreach (RuleOutput action in rule.Outputs.Where(action => tank.Outlets.Contains(action.Link)))
            {
                if (
                    action.Uses("TIMESERIES")
                    && model.SeriesNamedBy(action.Row, 6).Values.Count is 0 or > SeriesPointsMax
                )
                {
                    return $"{name} follows a series that is empty or has more than {SeriesPointsMax} points";
                }
                if (action.Link is PumpLink or RatedLink && HighestOf(action) > 1)
                    return $"{name} may ask for a setting above 1";
            }
        }

        return tank.Tank!.Controlled ? null : "their tank is not steered";
    }

    private double HighestOf(RuleOutput action) =>
        action.Uses("CURVE") ? model.CurveNamedBy(action.Row, 6).Highest
        : action.Uses("TIMESERIES") ? model.SeriesNamedBy(action.Row, 6).Values.Max()
        : action.Uses("PID") ? (action.Link is PumpLink ? double.PositiveInfinity : 1)
        : InpRow.ToNumber(action.Row.Words[5]) ?? 1;

    private bool IsKnown(RuleInput input, List<Location> chosen) =>
        input.Source switch
        {
            Node node when tankByNode.TryGetValue(node, out Location? tank) => input.Quantity switch
            {
                Quantity.Volume => node is StorageUnit
                    && tank.BackwaterM3 <= BackwaterShareMax * tank.Tank!.Storage.CapacityM3,
                Quantity.Inflow => node.Entries.Count == 0,
                _ => true,
            },
            Passage link when tankByLink.TryGetValue(link, out Location? tank) => input.Quantity switch
            {
                Quantity.Flow => tank.Outlets.Count == 1,
                null or Quantity.Status or Quantity.Setting => chosen.Contains(tank),
                _ => false,
            },
            InpRow gauge => RuledModel.IsInUse(model, gauge)
                && gauges.TryGetValue(gauge, out string? id)
                && Array.Exists(tanks, tank => tank.Gauge == id),
            _ => false,
        };

    private string? Export(ControlSection section, List<Location> chosen)
    {
        if (chosen.Count == 0)
            return null;
        string text = new RuleFileText(model, ids).Of(section, chosen.SelectMany(MovableOf).ToHashSet());
        ProblemList problems = new();
        var rules = RuleSet.Parse(text, new Place("", 1, 1), problems);
        if (rules is not null)
            _ = new RuleEngine(rules, [.. tanks.Select(AsRuled)], skipsOthers: false, problems);
        if (rules is null || problems.ErrorCount > 0)
        {
            Problem first = problems.All.First(problem => !problem.IsWarning);
            model.Notes.Add($"The rules run in the model, but no rule file can hold them: {first.Cause.TrimEnd('.')}");
            return null;
        }

        foreach (Location tank in chosen)
        {
            ProblemList alone = new();
            _ = new RuleEngine(rules, [AsRuled(tank)], skipsOthers: true, alone);
            tank.HasOwnRules = alone.ErrorCount == 0;
        }

        return text;
    }
}
