namespace TankEdge.Swmm.Inp;

/// <summary>Reads [XSECTIONS], and gives each link its shape and what follows from that.</summary>
internal sealed class SectionReader(InpModel model)
{
    // A rising main's friction law becomes the roughness that loses as much at this speed.
    private const double MainSpeedMs = 1.5;

    private readonly NameTable<Lazy<Transect>> channels = Transect.ReadChannels(model);
    private readonly NameTable<List<InpRow>> streets = model.File.Grouped("STREET", "street");
    private readonly Dictionary<string, CrossSection> alike = [];
    private readonly Dictionary<Passage, InpRow> rowOf = [];

    public static void Read(InpModel model) => new SectionReader(model).ReadAll();

    private void ReadAll()
    {
        // Of two lines for a link, the last counts.
        model.ForEach("XSECT", row => rowOf[model.Links.NamedBy(row, 0)] = row);
        model.ForEach("XSECT", row =>
        {
            Passage link = model.Links.NamedBy(row, 0);
            if (ReferenceEquals(rowOf[link], row) && link is Conduit or Orifice or WeirLink && !row.Says(1, "DUMMY"))
                Shape(link, row);
        });
        foreach (string section in (string[])["CONDUIT", "ORIFICE", "WEIR"])
            model.ForEach(section, row => Check(model.Links.NamedBy(row, 0)));
    }

    private void Check(Passage link)
    {
        if (link is Conduit ? !rowOf.ContainsKey(link) : link.Section is null)
            throw link.Row.Refuse("It has no cross-section.", "Add its line under [XSECTIONS].");
        if (link is Conduit { Section: not null, Roughness: < 1e-9 })
            throw link.Row.Refuse("Its roughness is not above zero.", "Correct it.");
    }

    private void Shape(Passage link, InpRow row)
    {
        double unitM = model.Units.LengthM;
        Transect? ground =
            row.Says(1, "IRREGULAR") ? channels.NamedBy(row, 2).Value
            : row.Says(1, "STREET") ? Transect.Street(streets.NamedBy(row, 2)[0], unitM)
            : null;
        string key = string.Join('\n', row.Words.Skip(1));
        if (!alike.TryGetValue(key, out CrossSection? section))
        {
            alike[key] = section = ground is null
                ? CrossSection.Read(row, unitM, index => model.CurveNamedBy(row, index))
                : CrossSection.Of(ground);
        }

        link.Section = section;
        if (link is not Conduit pipe)
            return;
        if (ground is not null)
        {
            pipe.Roughness = ground.Roughness * Math.Sqrt(ground.Meander);
            pipe.LengthM /= ground.Meander;
            return;
        }

        pipe.Barrels = Math.Max(Math.Floor(row.Number(6, "number of barrels", 1)), 1);
        pipe.CulvertCode = (int)Math.Clamp(InpRow.ToNumber(row.Keyword(7)) ?? 0, 0, int.MaxValue);
        if (row.Says(1, "FORCE_MAIN") && model.IsDynamic)
            pipe.Roughness = RoughnessOfMain(section.HeightM, row.Positive(3, "roughness"));
        if (row.Says(1, "FILLED_CIRCULAR"))
        {
            double siltM = row.Number(3, "depth of sediment", 0) * unitM;
            pipe.InletM += siltM;
            pipe.OutletM += siltM;
        }
    }

    private double RoughnessOfMain(double diameterM, double given)
    {
        double radiusM = diameterM / 4;
        double slope;
        if (model.File.Says("FORCE_MAIN_EQUATION", "D-W"))
        {
            // Darcy and Weisbach, with Swamee and Jain's friction factor.
            double reynolds = MainSpeedMs * diameterM / 1.02e-6;
            double log = Math.Log10((given * model.Units.RainMm / 3700 / diameterM) + (5.74 / Math.Pow(reynolds, 0.9)));
            slope = 0.25 / (log * log) * MainSpeedMs * MainSpeedMs / (2 * 9.81 * diameterM);
        }
        else
        {
            // Hazen and Williams.
            slope = Math.Pow(MainSpeedMs / (0.849 * given * Math.Pow(radiusM, 0.63)), 1.852);
        }

        return Math.Cbrt(radiusM * radiusM) * Math.Sqrt(slope) / MainSpeedMs;
    }
}
