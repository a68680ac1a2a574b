namespace TankEdge.Swmm.Inp;

/// <summary>Reads the subcatchments with their soils, LID units and aquifers, and hands them to the nodes.</summary>
internal sealed class SubcatchmentReader(InpModel model)
{
    private readonly NameTable<Subcatchment> areas = model.Loads.Subcatchments;

    public void Read()
    {
        model.ForEach("SUBCATCHMENT", ReadArea);
        model.ForEach("SUBCATCHMENT", row => areas.NamedBy(row, 0).Outlet = ReceiverNamedBy(row, 2));
        model.ForEach("SUBAREA", ReadSubareas);
        model.ForEach("INFIL", row => areas.NamedBy(row, 0).Soil = Soil.Read(row, model));
        NameTable<List<InpRow>> designs = model.File.Grouped("LID_CONTROL", "LID control");
        model.ForEach("LID_USAGE", row => ReadLid(row, designs));
        NameTable<List<InpRow>> aquifers = model.File.Grouped("AQUIFER", "aquifer");
        if (!model.File.IsOn("IGNORE_GROUNDWATER"))
        {
            model.ForEach("GROUNDWATER", row =>
                areas.NamedBy(row, 0).Groundwater = new Groundwater(row, aquifers.NamedBy(row, 1)[0], model)
            );
        }

        model.ForEach("OUTFALL", ReadDischarge);
        Connect();
    }

    private void ReadArea(InpRow row) =>
        areas.Add(
            row,
            new Subcatchment(row)
            {
                Index = areas.All.Count,
                Gauge = model.Gauges.NamedBy(row, 1),
                AreaM2 = row.NotNegative(3, "area") * model.Units.LandM2,
                PavedShare = Math.Min(row.NotNegative(4, "percent impervious") / 100, 1),
                WidthM = row.NotNegative(5, "width") * model.Units.LengthM,
                Slope = row.NotNegative(6, "slope") / 100,
            }
        );

    private Receiver ReceiverNamedBy(InpRow row, int index)
    {
        string name = row.Word(index, "outlet");
        return model.Nodes.Find(name) is null && areas.Find(name) is { } area
            ? new Receiver(null, area)
            : new Receiver(model.Nodes.NamedBy(row, index), null);
    }

    private void ReadSubareas(InpRow row)
    {
        Subcatchment area = areas.NamedBy(row, 0);
        area.HasSubareas = true;
        double roughness = row.NotNegative(1, "roughness");
        area.ShedsAtOnce = roughness == 0;
        area.Roughness = Math.Max(roughness, 0.001);
        area.PerviousRoughness = row.NotNegative(2, "pervious roughness");
        area.DepressionMm = row.NotNegative(3, "depression storage") * model.Units.RainMm;
        area.PerviousDepressionMm = row.NotNegative(4, "pervious depression storage", 0) * model.Units.RainMm;
        area.SmoothShare = Math.Min(row.NotNegative(5, "percent without depressions", 0) / 100, 1);
        area.Routing =
            area.PavedShare is 0 or 1 ? SubareaRouting.ToOutlet
            : row.Says(6, "PERV") ? SubareaRouting.PavedOntoPervious
            : row.Says(6, "IMPERV") ? SubareaRouting.PerviousOntoPaved
            : SubareaRouting.ToOutlet;
        area.RoutedShare = Math.Min(row.NotNegative(7, "percent routed", 100) / 100, 1);
    }

    private void ReadLid(InpRow row, NameTable<List<InpRow>> designs)
    {
        Subcatchment area = areas.NamedBy(row, 0);
        double count = Math.Floor(row.NotNegative(2, "number of units"));
        double unitM2 = row.NotNegative(3, "area") * model.Units.AreaM2;
        if (count * unitM2 == 0)
            return;
        area.Lids.Add(
            new LidUse(
                new LidDesign(designs.NamedBy(row, 1), model),
                count * unitM2,
                unitM2,
                row.NotNegative(4, "width") * model.Units.LengthM,
                Math.Min(row.NotNegative(5, "initial saturation") / 100, 1),
                row.NotNegative(6, "percent of impervious area treated") / 100,
                row.NotNegative(10, "percent of pervious area treated", 0) / 100,
                row.Number(7, "return to pervious area") > 0 && area.PavedShare < 0.999,
                row.Keyword(9) is "" or "*" ? area.Outlet
                    : areas.Find(row.Words[9]) is { } other ? new Receiver(null, other)
                    : ReceiverNamedBy(row, 9)
            )
        );
        if (area.Lids.Sum(lid => lid.AreaM2) > 1.002 * area.AreaM2)
            throw row.Refuse("Its LID units are larger than it is.", "Correct their number or area.");
        if (area.Lids.Sum(lid => lid.PavedShare) > 1.001 || area.Lids.Sum(lid => lid.PerviousShare) > 1.001)
            throw row.Refuse("Its LID units treat more than all of its runoff.", "Correct their percentages.");
    }

    private void ReadDischarge(InpRow row)
    {
        int index = row.Says(2, "FREE") || row.Says(2, "NORMAL") ? 4 : 5;
        if (areas.Find(row.Keyword(index)) is { } area)
            model.Loads.Discharges.Add(new Discharge(model.Nodes.NamedBy(row, 0), area));
    }

    // Each is listed at the node that its runoff reaches in the end. In a loop there is none.
    private void Connect()
    {
        Dictionary<Subcatchment, Node?> outlets = [];
        foreach (Subcatchment start in areas.All)
        {
            HashSet<Subcatchment> path = [];
            Subcatchment at = start;
            while (!outlets.ContainsKey(at) && path.Add(at) && at.Outlet.Subcatchment is { } next)
                at = next;
            Node? outlet = at.Outlet.Node ?? outlets.GetValueOrDefault(at);
            foreach (Subcatchment passed in path)
                outlets[passed] = outlet;
            outlet?.Subcatchments.Add(start);
            if (outlet is null)
                model.Notes.Add("As in SWMM, runoff that comes back to its subcatchment reaches no sewer", start.Name);
            else if (!start.HasSubareas)
                model.Notes.Add("As in SWMM, subcatchments that [SUBAREAS] does not list shed nothing", start.Name);
        }
    }
}
