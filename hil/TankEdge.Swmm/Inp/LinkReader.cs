namespace TankEdge.Swmm.Inp;

/// <summary>
/// Reads conduits, orifices, weirs, outlets and pumps with their cross-sections, and ties them to their nodes.
/// </summary>
internal sealed class LinkReader(InpModel model)
{
    private readonly InpUnits units = model.Units;
    private readonly bool offsetsAreLevels = model.File.Option("LINK_OFFSETS") switch
    {
        null => false,
        var row when row.Keyword(1) is "DEPTH" or "ELEVATION" => row.Keyword(1) == "ELEVATION",
        var row => throw row.Unknown(1, "kind of offset", "DEPTH or ELEVATION"),
    };

    public static void Read(InpModel model) => new LinkReader(model).ReadAll();

    private void ReadAll()
    {
        Add("CONDUIT", (row, from, to) => new Conduit(row, from, to, LevelM(row, 5, from), LevelM(row, 6, to))
            {
                LengthM = row.Positive(3, "length") * units.LengthM,
                Roughness = row.Positive(4, "roughness"),
                FlowMaxM3s = row.Number(8, "greatest flow", 0) is > 0 and var most
                    ? most * units.FlowM3s
                    : double.PositiveInfinity,
            });
        Add("ORIFICE", (row, from, to) =>
            new Orifice(row, from, to, LevelM(row, 4, from))
            {
                IsInFloor = row.Keyword(3) is "SIDE" or "BOTTOM"
                    ? row.Keyword(3) == "BOTTOM"
                    : throw row.Unknown(3, "orifice type", "SIDE or BOTTOM"),
                Coefficient = row.NotNegative(5, "coefficient"),
            }
        );
        Add("WEIR", (row, from, to) =>
            new WeirLink(row, from, to, LevelM(row, 4, from))
            {
                Coefficient = row.NotNegative(5, "coefficient") * Math.Sqrt(units.LengthM),
            }
        );
        Add("OUTLET", ReadOutlet);
        Add("PUMP", ReadPump);
        ReadSections();
        model.ForEach("LOSS", row =>
        {
            if (model.Links.NamedBy(row, 0) is Conduit pipe)
            {
                pipe.Losses =
                    row.NotNegative(1, "entry loss")
                    + row.NotNegative(2, "exit loss", 0)
                    + row.NotNegative(3, "average loss", 0);
            }
        });
        foreach (Divider divider in model.Nodes.All.OfType<Divider>())
            divider.Diverted = model.Links.NamedBy(divider.Row, 2);
    }

    private void Add(string section, Func<InpRow, Node, Node, Passage> read) => model.ForEach(section, row =>
        {
            Passage link = read(row, model.Nodes.NamedBy(row, 1), model.Nodes.NamedBy(row, 2));
            if (link.From == link.To)
                throw row.Refuse($"It runs in a loop from {link.From.Quoted} to itself.", "Correct one of its ends.");
            model.Links.Add(row, link);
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

    private RatedLink ReadOutlet(InpRow row, Node from, Node to)
    {
        Func<double, double> flow;
        if (row.Keyword(4).StartsWith("TABULAR", StringComparison.Ordinal))
        {
            flow = model.CurveNamedBy(row, 5).At;
        }
        else if (row.Keyword(4).StartsWith("FUNCTIONAL", StringComparison.Ordinal))
        {
            double factor = row.NotNegative(5, "coefficient");
            double exponent = row.NotNegative(6, "exponent");
            flow = head => factor * Math.Pow(head, exponent);
        }
        else
        {
            throw row.Unknown(4, "outlet type", "TABULAR/DEPTH, TABULAR/HEAD, FUNCTIONAL/DEPTH or FUNCTIONAL/HEAD");
        }

        return new RatedLink(row, from, to, LevelM(row, 3, from), headM => flow(headM / units.LengthM) * units.FlowM3s);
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
            StartsOn = row.Keyword(4) != "OFF",
            StartDepthM = row.NotNegative(5, "start depth", 0) * units.LengthM,
            StopDepthM = row.NotNegative(6, "stop depth", 0) * units.LengthM,
        };
    }

    private void ReadSections()
    {
        HashSet<Passage> shaped = [];
        Dictionary<string, CrossSection?> alike = [];
        model.ForEach("XSECT", row =>
        {
            Passage link = model.Links.NamedBy(row, 0);
            string key = string.Join('\n', row.Words.Skip(1));
            link.Section = alike.TryGetValue(key, out CrossSection? known)
                ? known
                : alike[key] = CrossSection.Read(row, units.LengthM, index => model.CurveNamedBy(row, index));
            shaped.Add(link);
            if (link is Conduit pipe)
                pipe.Barrels = Math.Max(row.Number(6, "number of barrels", 1), 1);
            if (link.Section is null)
            {
                model.Notes.Add(
                    "Links shaped by a transect, street or size code, and dummies, hold nothing and limit no flow",
                    row.Name
                );
            }
        });
        if (
            model.Links.All.FirstOrDefault(link =>
                link is Conduit ? !shaped.Contains(link) : link is (Orifice or WeirLink) and { Section: null }
            ) is
            { } bare
        )
        {
            throw bare.Row.Refuse("It has no cross-section.", "Add its line under [XSECTIONS].");
        }
    }
}
