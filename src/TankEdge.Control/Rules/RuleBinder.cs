using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Core.Time;

namespace TankEdge.Control.Rules;

/// <summary>One valve or pump, with the setting that the rules last gave it.</summary>
internal sealed class RuleLink(RuleTank tank, string name)
{
    public double Target = tank.Tank.Outlet.Kind == OutletKind.Pumps ? 0 : tank.Tank.StaticOpening;

    /// <summary>When it last opened or shut.</summary>
    public double SwitchedAtS;

    public RuleTank Tank => tank;

    public string Name => name;

    public Rule? Winner { get; set; }

    public double Offer { get; set; }

    public bool IsBlind { get; set; }
}

/// <summary>
/// Ties the names in rules to tanks, and turns each operand into a function that reads it in the model's units. Such a
/// function gives NaN for an unknown value, and <see cref="NotApplicable"/> for the time open of a link that is shut.
/// </summary>
internal sealed class RuleBinder(SwmmModel model, IReadOnlyList<RuleTank> tanks, ProblemList problems)
{
    public const double NotApplicable = double.NegativeInfinity;

    public double ElapsedS;

    public DateTime Utc { get; set; }

    public OrderedDictionary<string, RuleLink> Links { get; } = new(StringComparer.OrdinalIgnoreCase);

    public OrderedDictionary<RuleTank, RainHistory> Gauges { get; } = [];

    private IEnumerable<string> LinkNames =>
        tanks.SelectMany(tank => tank.Tank.OutletIds.Count > 0 ? tank.Tank.OutletIds : tank.Names);

    public RuleLink? FindLink(string id)
    {
        RuleTank? tank = tanks.FirstOrDefault(candidate => Has(candidate.Tank.OutletIds, id))
            ?? tanks.FirstOrDefault(candidate => Has(candidate.Names, model.NodeByLink.GetValueOrDefault(id, id)));
        if (tank is null)
            return null;
        string name = Has(tank.Names, id)
            ? tank.Tank.OutletIds is [var only]
                ? only
                : tank.Names[0]
            : id;
        return Links.TryGetValue(name, out RuleLink? link) ? link : Links[name] = new RuleLink(tank, name);
    }

    public void RefuseLink(string id, Place place) =>
        problems.Error(
            place,
            $"No tank here has the outlet {Problem.Quote(id)}.",
            $"{Spelling.Suggest(id, LinkNames)} An outlet's 'id' gives its name."
        );

    public Func<double> Bind(Operand operand, Place place)
    {
        if (operand is Calculation calculation)
        {
            (Func<double> first, Func<double> second) = (
                Bind(calculation.First, place),
                Bind(calculation.Second, place)
            );
            return () =>
                (first(), second()) is (var a, var b)
                && double.IsFinite(a + b)
                && calculation.Apply(a, b) is var result
                && double.IsFinite(result)
                    ? result
                    : double.NaN;
        }

        return operand switch
        {
            Literal literal => () => literal.Value,
            Measure { Subject: Subject.Node } node => BindNode(node, place),
            Measure { Subject: Subject.Link } link => BindLink(link, place),
            Measure { Subject: Subject.Gage } gauge => BindGauge(gauge, place),
            _ => BindClock(((Measure)operand).Quantity),
        } ?? (() => double.NaN);
    }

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
        else if (measure is { Quantity: Quantity.Inflow, Id: not "THIS" })
        {
            // A rule about THIS was written for a site, and so carries no meaning over from SWMM.
            problems.Warn(
                place,
                "INFLOW is all that enters the tank here; in SWMM it is the lateral inflow only.",
                "Check the limit."
            );
        }

        double metre = model.LengthUnitM;
        return tank is null
            ? null
            : measure.Quantity switch
            {
                Quantity.Depth => () => OrNaN(tank.LevelM) / metre,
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

        return measure.Quantity switch
        {
            Quantity.Flow => () => OrNaN(link.Tank.OutflowM3s) / model.FlowUnitM3s,
            Quantity.TimeOpen => () => link.Target > 0 ? (ElapsedS - link.SwitchedAtS) / 3600 : NotApplicable,
            Quantity.TimeClosed => () => link.Target > 0 ? NotApplicable : (ElapsedS - link.SwitchedAtS) / 3600,
            _ => () => link.Target,
        };
    }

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

        Gauges.TryAdd(tank, new RainHistory(MeasureParser.RainHoursMax));
        RainHistory history = Gauges[tank];
        return measure.Quantity == Quantity.Intensity
            ? () => history.MmInPast(RainHistory.SlotS) * 3600 / RainHistory.SlotS / model.RainUnitMm
            : () => history.MmInPast(measure.Hours * 3600) / model.RainUnitMm;
    }

    private Func<double> BindClock(Quantity quantity) =>
        () =>
            quantity switch
            {
                Quantity.Time => ElapsedS / 3600,
                _ when !Moment.IsSet(Utc) => double.NaN,
                Quantity.Date => DateOnly.FromDateTime(Utc).DayNumber,
                Quantity.ClockTime => Utc.TimeOfDay.TotalHours,
                Quantity.Day => (int)Utc.DayOfWeek + 1,
                Quantity.Month => Utc.Month,
                _ => Utc.DayOfYear,
            };
}
