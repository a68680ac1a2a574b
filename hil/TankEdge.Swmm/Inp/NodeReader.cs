namespace TankEdge.Swmm.Inp;

/// <summary>Reads junctions, outfalls, storage units and dividers.</summary>
internal static class NodeReader
{
    public static void Read(InpModel model)
    {
        double unitM = model.Units.LengthM;
        bool ponds = model.File.Option("ALLOW_PONDING")?.Keyword(1) == "YES";
        double FloorM(InpRow row) => row.Number(1, "elevation") * unitM;
        void Add(string section, Func<InpRow, Node> read) =>
            model.ForEach(section, row => model.Nodes.Add(row, read(row)));

        Add("JUNC", row => new Node(row, FloorM(row))
        {
            DepthM = row.NotNegative(2, "depth", 0) * unitM,
            SurchargeM = row.NotNegative(4, "surcharge depth", 0) * unitM,
            Ponds = ponds && row.Number(5, "ponded area", 0) > 0,
        });
        Add("OUTFALL", row =>
        {
            if (row.Keyword(2) is "FIXED" or "TIDAL" or "TIMESERIES")
                model.Notes.Add("Outfalls discharge freely, whatever their water level", row.Name);
            return new Outfall(row, FloorM(row));
        });
        Add("STORAGE", row =>
        {
            if (row.Number(3, "initial depth") > 0)
                model.Notes.Add("Tanks start empty, whatever their initial depth", row.Name);
            if (row.Words.Skip(row.Keyword(4) == "TABULAR" ? 7 : 9).Any(word => InpRow.ToNumber(word) > 0))
                model.Notes.Add("Evaporation and seepage from tanks are left out", row.Name);
            Func<double, double> area = ReadArea(model, row);
            return new StorageUnit(row, FloorM(row), depthM => area(depthM / unitM) * model.Units.AreaM2)
            {
                DepthM = row.NotNegative(2, "depth") * unitM,
            };
        });
        Add("DIVIDER", row => ReadDivider(model, row, FloorM(row)));
    }

    // The area by depth, in the model's units.
    private static Func<double, double> ReadArea(InpModel model, InpRow row)
    {
        if (row.Keyword(4) == "TABULAR")
            return model.CurveNamedBy(row, 5).ExtendedAt;
        if (row.Keyword(4) == "FUNCTIONAL")
        {
            double factor = row.Number(5, "coefficient");
            double exponent = row.Number(6, "exponent");
            double constant = row.Number(7, "constant", 0);
            return depth => constant + (factor * Math.Pow(depth, exponent));
        }

        if (row.Keyword(4) is not ("CYLINDRICAL" or "CONICAL" or "PYRAMIDAL" or "PARABOLIC" or "PARABOLOID"))
            throw row.Unknown(4, "storage shape", "TABULAR, FUNCTIONAL, CYLINDRICAL, CONICAL, PARABOLIC or PYRAMIDAL");
        double length = row.Positive(5, "length");
        double width = row.Positive(6, "width");
        double third = row.Keyword(4) is ['P', 'A', ..]
            ? row.Positive(7, "height")
            : row.NotNegative(7, "side slope", 0);
        return row.Keyword(4) switch
        {
            "CYLINDRICAL" => _ => Math.PI / 4 * length * width,
            "CONICAL" => depth => Math.PI / 4 * width / length * Math.Pow(length + (2 * third * depth), 2),
            "PYRAMIDAL" => depth => (length + (2 * third * depth)) * (width + (2 * third * depth)),
            _ => depth => Math.PI / 4 * length * width * depth / third,
        };
    }

    private static Divider ReadDivider(InpModel model, InpRow row, double floorM)
    {
        double KeptAtEnd(Curve diverted) => diverted.LastX - diverted.At(diverted.LastX);
        (double? kept, int depthAt) = row.Keyword(3) switch
        {
            "OVERFLOW" => ((double?)null, 4),
            "CUTOFF" => (row.NotNegative(4, "cutoff flow"), 5),
            "TABULAR" => (KeptAtEnd(model.CurveNamedBy(row, 4)), 5),
            "WEIR" => (row.NotNegative(4, "least flow"), 7),
            _ => throw row.Unknown(3, "divider type", "OVERFLOW, CUTOFF, TABULAR or WEIR"),
        };
        if (row.Keyword(3) is "TABULAR" or "WEIR")
            model.Notes.Add("Dividers pass on a fixed flow and divert all the rest", row.Name);
        if (model.IsDynamic && kept is not null)
            model.Notes.Add("Dividers divide as stated, though SWMM's dynamic wave takes them for junctions", row.Name);
        return new Divider(row, floorM)
        {
            KeptM3s = kept * model.Units.FlowM3s,
            DepthM = row.NotNegative(depthAt, "depth", 0) * model.Units.LengthM,
        };
    }
}
