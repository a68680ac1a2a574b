namespace TankEdge.Swmm.Inp;

/// <summary>
/// Reads conduits, orifices, weirs, outlets and pumps with their cross-sections, and ties them to their nodes.
/// </summary>
internal sealed class LinkReader(InpModel model)
{
    private readonly InpUnits units = model.Units;
    private readonly bool offsetsAreLevels =
        model.File.Option("LINK_OFFSETS")?.Choice(1, "kind of offset", "DEPTH", "ELEVATION") == 1;

    public static void Read(InpModel model) => new LinkReader(model).ReadAll();

    private void ReadAll()
    {
        Add("CONDUIT", (row, from, to) => new Conduit(row, from, to, LevelM(row, 5, from), LevelM(row, 6, to))
            {
                LengthM = row.Positive(3, "length") * units.LengthM,
                Roughness = row.Number(4, "roughness"),
                StartM3s = row.Number(7, "initial flow", 0) * units.FlowM3s,
                FlowMaxM3s = row.Number(8, "greatest flow", 0) is > 0 and var most
                    ? most * units.FlowM3s
                    : double.PositiveInfinity,
            });
        Add("ORIFICE", ReadOrifice);
        Add("WEIR", ReadWeir);
        Add("OUTLET", ReadOutlet);
        Add("PUMP", ReadPump);
        SectionReader.Read(model);
        model.ForEach("LOSS", ReadLosses);
        foreach (Divider divider in model.Nodes.All.OfType<Divider>())
            divider.Diverted = model.Links.Find(divider.Row.Words[2]);
    }

    private void Add(string section, Func<InpRow, Node, Node, Passage> read) => model.ForEach(section, row =>
        {
            Passage link = read(row, model.Nodes.NamedBy(row, 1), model.Nodes.NamedBy(row, 2));
            model.Links.Add(row, link);

            // SWMM runs a link that ends where it starts, and it carries nothing.
            if (link.From == link.To)
                return;
            link.From.Exits.Add(link);
            link.To.Entries.Add(link);
        });

    // SWMM lifts an end that lies below its node's floor.
    private double LevelM(InpRow row, int index, Node node)
    {
        double offsetM =
            row.Keyword(index) == "*"
                ? 0
                : (row.Number(index, "offset") * units.LengthM) - (offsetsAreLevels ? node.FloorM : 0);
        return node.FloorM + Math.Max(offsetM, 0);
    }

    // The dynamic wave lifts a crest that lies below the floor behind it.
    private double CrestM(InpRow row, int index, Node from, Node to) =>
        Math.Max(LevelM(row, index, from), model.IsDynamic ? to.FloorM : double.MinValue);

    private Orifice ReadOrifice(InpRow row, Node from, Node to) =>
        new(row, from, to, CrestM(row, 4, from, to))
        {
            IsInFloor = row.Choice(3, "orifice type", "SIDE", "BOTTOM") == 1,
            Coefficient = row.NotNegative(5, "coefficient"),
            HasFlapGate = row.Says(6, "YES"),
            StrokeS = row.NotNegative(7, "time to open", 0) * 3600,
        };

    private WeirLink ReadWeir(InpRow row, Node from, Node to)
    {
        var kind = (WeirKind)row.Choice(3, "weir type", "TRANSVERSE", "SIDEFLOW", "V-NOTCH", "TRAPEZOIDAL", "ROADWAY");
        double unit = Math.Sqrt(units.LengthM);
        Curve? curve = row.Keyword(12) is "" or "*" ? null : model.CurveNamedBy(row, 12);
        return new WeirLink(row, from, to, CrestM(row, 4, from, to))
        {
            Kind = kind,
            Coefficient = (kind == WeirKind.Road ? CoefficientOfRoad(row) : null)
                ?? row.NotNegative(5, "coefficient") * unit,
            HasFlapGate = row.Says(6, "YES"),
            Contractions = row.NotNegative(7, "end contractions", 0),
            EndCoefficient = row.NotNegative(8, "end coefficient", 0) * unit,
            Surcharges = !row.Says(9, "NO"),
            CoefficientAt = curve is null ? null : headM => curve.At(headM / units.LengthM) * unit,
        };
    }

    // Where a road has a width and a surface, SWMM takes its coefficient from charts. These are their middles, in SI.
    private static double? CoefficientOfRoad(InpRow row) =>
        (row.Number(10, "road width", 0), row.Keyword(11)) switch
        {
            (> 0, "PAVED") => 1.66,
            (> 0, "GRAVEL") => 1.52,
            _ => null,
        };

    private void ReadLosses(InpRow row)
    {
        if (model.Links.NamedBy(row, 0) is not Conduit pipe)
            return;
        pipe.LocalLosses = (
            row.NotNegative(1, "entry loss"),
            row.NotNegative(2, "exit loss", 0),
            row.NotNegative(3, "average loss", 0)
        );
        pipe.HasFlapGate = row.Says(4, "YES");
        pipe.SeepageMs = Math.Max(row.Number(5, "seepage", 0), 0) * units.RainMm / 3.6e6;
    }

    private RatedLink ReadOutlet(InpRow row, Node from, Node to)
    {
        Func<double, double> flow;
        if (row.Says(4, "TABULAR"))
        {
            flow = model.CurveNamedBy(row, 5).At;
        }
        else if (row.Says(4, "FUNCTIONAL"))
        {
            double factor = row.Number(5, "coefficient");
            double exponent = row.Number(6, "exponent");
            flow = head => factor * Math.Pow(head, exponent);
        }
        else
        {
            throw row.Unknown(4, "outlet type", "TABULAR/DEPTH, TABULAR/HEAD, FUNCTIONAL/DEPTH or FUNCTIONAL/HEAD");
        }

        double FlowM3s(double headM) => flow(headM / units.LengthM) * units.FlowM3s;
        return new RatedLink(row, from, to, CrestM(row, 3, from, to), FlowM3s)
        {
            FeelsTailwater = row.Keyword(4).EndsWith("/HEAD", StringComparison.Ordinal),
            HasFlapGate = row.Says(row.Says(4, "TABULAR") ? 6 : 7, "YES"),
        };
    }

    private PumpLink ReadPump(InpRow row, Node from, Node to)
    {
        Curve? curve = row.Keyword(3) is "" or "*" ? null : model.CurveNamedBy(row, 3);
        return new PumpLink(row, from, to)
        {
            FlowM3sAt = curve switch
            {
                null => _ => double.PositiveInfinity,
                { Kind: "PUMP1" or "PUMP2" or "PUMP4" } => _ => curve.Highest * units.FlowM3s,
                { Kind: "PUMP3" or "PUMP5" } => liftM => curve.At(liftM / units.LengthM) * units.FlowM3s,
                _ => throw row.Refuse("Its curve is not a pump's.", "Give the curve a type from Pump1 to Pump5."),
            },
            CurveM3s = curve is null ? (_, _, _) => double.PositiveInfinity : PumpCurve.Of(curve, from, units),
            StartsOn = !row.Says(4, "OFF"),
            StartDepthM = row.NotNegative(5, "start depth", 0) * units.LengthM,
            StopDepthM = row.NotNegative(6, "stop depth", 0) * units.LengthM,
        };
    }
}
