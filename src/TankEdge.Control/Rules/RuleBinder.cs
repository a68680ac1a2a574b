using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Rules;

/// <summary>Ties the names in rules to tanks.</summary>
/// <param name="skipsOthers">Passes over actions on outlets that are not here.</param>
internal sealed class RuleBinder(
    SwmmModel model,
    IReadOnlyList<RuleTank> tanks,
    bool skipsOthers,
    RuleClock clock,
    ProblemList problems
) : IRuleScope
{
    private readonly Dictionary<TankLink, Place> firstActions = [];

    // The links that one rule sets under both THEN and ELSE.
    private readonly HashSet<TankLink> alwaysSet = [];

    public OrderedDictionary<string, TankLink> Links { get; } = new(StringComparer.OrdinalIgnoreCase);

    public OrderedDictionary<RuleTank, RainHistory> Gauges { get; } = [];

    private IEnumerable<string> LinkNames =>
        tanks.SelectMany(tank => tank.Tank.OutletIds.Count > 0 ? tank.Tank.OutletIds : tank.Names);

    private TankLink? FindLink(string id)
    {
        RuleTank? tank = tanks.FirstOrDefault(candidate => Has(candidate.Tank.OutletIds, id))
            ?? tanks.FirstOrDefault(candidate => Has(candidate.Names, model.Links.GetValueOrDefault(id)?.Node ?? id));
        if (tank is null)
            return null;
        int outlet = tank.Tank.Outlet.Parts.ToList().FindIndex(part => Has([part.Id], id));
        string name =
            outlet >= 0 || !Has(tank.Names, id) ? id
            : tank.Tank.OutletIds is [var only] ? only
            : tank.Names[0];
        return Links.TryGetValue(name, out TankLink? link)
            ? link
            : Links[name] = new TankLink(tank, name, outlet, model);
    }

    private void RefuseLink(string id, Place place) =>
        problems.Error(
            place,
            $"No tank here has the outlet {Problem.Quote(id)}.",
            $"{Spelling.Suggest(id, LinkNames)} An outlet's 'id' gives its name."
        );

    /// <summary>
    /// A site passes over the actions that a network's rules have for other tanks. That would also hide a misspelt
    /// outlet, which is likely where a site names its own outlets or points.
    /// </summary>
    private void WarnIfMeantForThisSite(Rule rule, RuleAction action)
    {
        bool readsPoint = rule
            .Groups.SelectMany(group => group)
            .Any(premise => premise.Left is Measure { Subject: Subject.Point });
        if (!model.Links.ContainsKey(action.Link) && (readsPoint || tanks[0].Tank.Outlet.Parts.Count > 0))
        {
            problems.Warn(
                action.Place,
                $"This site has no outlet {Problem.Quote(action.Link)}, so this action is passed over.",
                Spelling.Suggest(action.Link, tanks[0].Tank.OutletIds.DefaultIfEmpty("THIS"))
            );
        }
    }

    public RuleLink? LinkFor(Rule rule, RuleAction action)
    {
        if (FindLink(action.Link) is not { Tank.IsDriven: true } link)
        {
            if (skipsOthers)
                WarnIfMeantForThisSite(rule, action);
            else
                RefuseLink(action.Link, action.Place);
            return null;
        }

        Tank tank = link.Tank.Tank;
        if (link.Outlet >= 0 ? !tank.Outlet.Parts[link.Outlet].Controlled : !tank.Controlled && !skipsOthers)
        {
            problems.Warn(
                action.Place,
                $"The outlet {action.Link} is fixed, so this action has no effect.",
                $"Remove it, or mark the {(link.Outlet >= 0 ? "outlet" : "tank")} as controlled."
            );
        }

        if (action.IsPump == link.IsPump)
            firstActions.TryAdd(link, action.Place);
        if (
            rule.Then.Exists(other => other.Link == action.Link) && rule.Else.Exists(other => other.Link == action.Link)
        )
        {
            alwaysSet.Add(link);
        }
        return link;
    }

    /// <summary>Call it when all the rules are bound.</summary>
    public void Finish()
    {
        foreach (TankLink link in Links.Values.Where(link => link.IsSet).ToArray())
        {
            // In SWMM the other pumps of a station, and the other gates, go on as they would without rules.
            string[] others =
                link.Outlet < 0 && link.Tank.Tank.OutletIds.Count > 1 && !Has(link.Tank.Names, link.Name)
                    ?
                    [
                        .. link.Tank.Tank.OutletIds.Where(id =>
                            !Links.TryGetValue(id, out TankLink? other) || !other.IsSet
                        ),
                    ]
                    : [];
            if (model.AsInSwmm)
                Array.ForEach(others, id => FindLink(id.ToUpperInvariant()));
            else if (model.Meaning == RuleMeaning.Unstated && firstActions.TryGetValue(link, out Place place))
                new SwmmDifferences(model, problems).WarnOfLink(link, alwaysSet.Contains(link), others, place);
        }
    }

    public Func<double> Bind(Measure measure, Place place) =>
        measure.Subject switch
        {
            Subject.Node => BindNode(measure, place),
            Subject.Link => BindLink(measure, place),
            Subject.Gage => BindGauge(measure, place),
            _ => BindPoint(measure, place),
        } ?? (() => double.NaN);

    private static bool Has(IReadOnlyList<string> names, string id) =>
        names.Contains(id, StringComparer.OrdinalIgnoreCase);

    private static double OrNaN(Reading reading) => reading.OrNull() ?? double.NaN;

    private Func<double>? BindNode(Measure measure, Place place)
    {
        RuleTank? tank = tanks.FirstOrDefault(candidate => Has(candidate.Names, measure.Id));
        bool hasFloor = model.FloorByNode.TryGetValue(measure.Id, out double floor);
        if (tank is null)
        {
            problems.Error(
                place,
                $"No level of {Problem.Quote(measure.Id)} is known here.",
                Spelling.Suggest(measure.Id, tanks.SelectMany(known => known.Names))
            );
        }
        else if (measure.Quantity == Quantity.Head && !hasFloor)
        {
            problems.Error(
                place,
                "HEAD needs the height of the tank's floor.",
                "Use DEPTH, or add the tank's line under [STORAGE]."
            );
        }

        double metre = model.LengthUnitM;
        return tank is null
            ? null
            : measure.Quantity switch
            {
                Quantity.Depth => () => OrNaN(tank.LevelM) / metre,
                Quantity.MaxDepth when model.AsInSwmm && model.DepthByNode.TryGetValue(measure.Id, out double depth) =>
                    () => depth,
                Quantity.MaxDepth => () => tank.Tank.Storage.DepthM / metre,
                Quantity.Head => () => floor + (OrNaN(tank.LevelM) / metre),
                Quantity.Volume => () => tank.Tank.Storage.VolumeM3At(OrNaN(tank.LevelM)) / (metre * metre * metre),
                _ => () => OrNaN(tank.InflowM3s) / model.FlowUnitM3s,
            };
    }

    private Func<double>? BindLink(Measure measure, Place place)
    {
        if (FindLink(measure.Id) is not { Tank.IsDriven: true } link)
        {
            RefuseLink(measure.Id, place);
            return null;
        }

        if (!MeasureParser.OfOutlet.Contains(measure.Quantity))
        {
            problems.Error(
                place,
                $"No tank measures the {measure.Quantity.ToString().ToUpperInvariant()} of a link.",
                "Use its FLOW, SETTING, TIMEOPEN or TIMECLOSED, or the DEPTH of a tank."
            );
        }

        return measure.Quantity switch
        {
            Quantity.Flow => () => OrNaN(link.FlowM3s) / model.FlowUnitM3s,
            Quantity.TimeOpen or Quantity.TimeClosed => () => clock.Timer(measure.Quantity, link),
            _ when model.AsInSwmm && IsMissingInSwmm(measure, link) => () => RuleEvaluator.Missing,
            _ => () => link.Setting,
        };
    }

    private bool IsMissingInSwmm(Measure measure, TankLink link) =>
        measure.Quantity == Quantity.Status
            ? !link.IsPump
            : measure.IsOutletSetting || model.Links.GetValueOrDefault(measure.Id)?.Section == "[OUTLETS]";

    private Func<double>? BindGauge(Measure measure, Place place)
    {
        if (tanks.FirstOrDefault(candidate => Has(candidate.GaugeNames, measure.Id)) is not { } tank)
        {
            problems.Error(
                place,
                $"No gauge {Problem.Quote(measure.Id)} is wired here.",
                Spelling.Suggest(measure.Id, tanks.SelectMany(known => known.GaugeNames).Distinct())
            );
            return null;
        }

        Gauges.TryAdd(tank, new RainHistory(MeasureParser.RainHoursMax, keepsWholeHours: model.AsInSwmm));
        RainHistory history = Gauges[tank];
        return measure.Quantity == Quantity.Intensity
                ? () => history.MmInPast(RainHistory.SlotS) * 3600 / RainHistory.SlotS / model.RainUnitMm
            : model.AsInSwmm ? () => history.MmInWholeHours(measure.Hours) / model.RainUnitMm
            : () => history.MmInPast(measure.Hours * 3600) / model.RainUnitMm;
    }

    private Func<double>? BindPoint(Measure measure, Place place)
    {
        foreach (RuleTank tank in tanks)
        {
            int index = tank.Points.ToList().FindIndex(point => Has([point.Name], measure.Id));
            if (index < 0)
                continue;
            if (measure.Quantity == Quantity.Status && !tank.Points[index].IsContact)
                problems.Error(place, $"{Problem.Quote(measure.Id)} is not a contact.", "Ask for its VALUE.");
            return () => OrNaN(tank.PointReadings.ElementAtOrDefault(index));
        }

        string[] known = [.. tanks.SelectMany(tank => tank.Points).Select(point => point.Name)];
        problems.Error(
            place,
            $"No point {Problem.Quote(measure.Id)} is known here.",
            known.Length > 0
                ? Spelling.Suggest(measure.Id, known)
                : "Only a site's own rules can use a point. Declare it under 'points' in the site file."
        );
        return null;
    }
}
