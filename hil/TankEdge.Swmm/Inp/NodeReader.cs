namespace TankEdge.Swmm.Inp;

/// <summary>Reads junctions, outfalls, storage units and dividers.</summary>
internal static class NodeReader
{
    public static void Read(InpModel model)
    {
        double unitM = model.Units.LengthM;
        bool ponds = model.File.IsOn("ALLOW_PONDING");
        double FloorM(InpRow row) => row.Number(1, "elevation") * unitM;
        void Add(string section, Func<InpRow, Node> read) =>
            model.ForEach(section, row => model.Nodes.Add(row, read(row)));

        double Depth(InpRow row, int index, string what) => row.NotNegative(index, what, 0) * unitM;
        double PondM2(InpRow row, int index) => ponds ? row.Number(index, "ponded area", 0) * model.Units.AreaM2 : 0;

        Add("JUNC", row => new Node(row, row.Number(1, "elevation", 0) * unitM)
        {
            DepthM = Depth(row, 2, "depth"),
            InitialDepthM = Depth(row, 3, "initial depth"),
            SurchargeM = Depth(row, 4, "surcharge depth"),
            PondM2 = PondM2(row, 5),
        });
        Add("OUTFALL", row => ReadOutfall(model, row, FloorM(row)));
        Add("STORAGE", row =>
        {
            Func<double, double> area = ReadArea(model, row);
            int rest = row.Says(4, "TABULAR") ? 6 : 8;
            return new StorageUnit(row, FloorM(row), depthM => area(depthM / unitM) * model.Units.AreaM2)
            {
                DepthM = row.NotNegative(2, "depth") * unitM,
                InitialDepthM = Math.Max(row.Number(3, "initial depth", 0), 0) * unitM,
                SurchargeM = Math.Max(row.Number(rest, "surcharge depth", 0), 0) * unitM,
                EvaporationShare = row.Number(rest + 1, "evaporation factor", 0),

                // One figure is the conductivity. Of three, it is the second.
                SeepageMs =
                    row.Number(rest + (row.Words.Length > rest + 3 ? 3 : 2), "conductivity", 0)
                    * model.Units.RainMm
                    / 3.6e6,
            };
        });
        Add("DIVIDER", row =>
        {
            (double? kept, Func<double, double>? diverted, int rest) = ReadDivision(model, row);
            double unitM3s = model.Units.FlowM3s;
            return new Divider(row, FloorM(row))
            {
                KeptM3s = kept * unitM3s,
                DivertedM3s = diverted is null ? null : flowM3s => diverted(flowM3s / unitM3s) * unitM3s,
                DepthM = Depth(row, rest, "depth"),
                InitialDepthM = Depth(row, rest + 1, "initial depth"),
                SurchargeM = Depth(row, rest + 2, "surcharge depth"),
                PondM2 = PondM2(row, rest + 3),
            };
        });
    }

    // The area by depth, in the model's units.
    private static Func<double, double> ReadArea(InpModel model, InpRow row)
    {
        if (row.Says(4, "TABULAR"))
            return model.CurveNamedBy(row, 5).ExtendedAt;
        if (row.Says(4, "FUNCTIONAL"))
        {
            double factor = row.Number(5, "coefficient");
            double exponent = row.Number(6, "exponent");
            double constant = row.Number(7, "constant", 0);
            // With a negative exponent the area at the floor would be infinite.
            double leastDepth = exponent < 0 ? 1e-3 : 0;
            return depth => constant + (factor * Math.Pow(Math.Max(depth, leastDepth), exponent));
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

    private static Outfall ReadOutfall(InpModel model, InpRow row, double floorM)
    {
        Func<DateTime, DateTime, double>? stage = null;
        if (row.Says(2, "FIXED"))
        {
            double level = row.Number(3, "stage");
            stage = (_, _) => level;
        }
        else if (row.Says(2, "TIDAL"))
        {
            // SWMM starts the curve with the run, whatever the hour.
            Curve tide = model.CurveNamedBy(row, 3);
            stage = (utc, origin) => tide.At(tide.FirstX + ((((utc - origin).TotalHours % 24) + 24) % 24));
        }
        else if (row.Says(2, "TIMESERIES"))
        {
            TimeSeries levels = model.SeriesNamedBy(row, 3);
            stage = (utc, origin) => levels.At(utc, origin, extends: true);
        }
        else if (!row.Says(2, "FREE") && !row.Says(2, "NORMAL"))
        {
            throw row.Unknown(2, "outfall type", "FREE, NORMAL, FIXED, TIDAL or TIMESERIES");
        }

        // SWMM overlooks the gate of an outfall that drains onto a subcatchment.
        int gate = stage is null ? 3 : 4;
        if (row.Keyword(gate + 1) != "")
        {
            model.Notes.Add(
                "What these outfalls send onto a subcatchment counts as their discharge, and as inflow if it returns",
                row.Name
            );
        }
        return new Outfall(row, floorM)
        {
            StageM = stage is null ? null : (utc, origin) => stage(utc, origin) * model.Units.LengthM,
            IsAtNormalDepth = row.Says(2, "NORMAL"),
            HasFlapGate = row.Words.Length == gate + 1 && row.Says(gate, "YES"),
        };
    }

    // In the model's units, with the place of the first word after the rule.
    private static (double? Kept, Func<double, double>? Diverted, int Next) ReadDivision(InpModel model, InpRow row)
    {
        if (row.Says(3, "OVERFLOW"))
            return (null, null, 4);
        if (row.Says(3, "TABULAR"))
        {
            Curve diverted = model.CurveNamedBy(row, 4);
            return (diverted.LastX - diverted.At(diverted.LastX), diverted.At, 5);
        }

        if (!row.Says(3, "CUTOFF") && !row.Says(3, "WEIR"))
            throw row.Unknown(3, "divider type", "OVERFLOW, CUTOFF, TABULAR or WEIR");
        double kept = row.NotNegative(4, "least flow");
        if (row.Says(3, "CUTOFF"))
            return (kept, flow => Math.Max(flow - kept, 0), 5);

        double most = row.NotNegative(6, "coefficient") * Math.Pow(row.NotNegative(5, "height"), 1.5);
        double Share(double flow) => Math.Max(flow - kept, 0) / Math.Max(most - kept, 1e-9);
        return (kept, flow => most * Math.Pow(Share(flow), Share(flow) > 1 ? 0.5 : 1.5), 7);
    }
}
