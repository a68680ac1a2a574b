namespace TankEdge.Swmm.Inp;

/// <summary>
/// The aquifer under one subcatchment. Heights count from its bottom, and flows are for each m² of land.
/// </summary>
internal sealed class Groundwater
{
    private readonly double lengthM;
    private readonly double flowMs;
    private readonly (double Factor, double Power) outward;
    private readonly (double Factor, double Power) inward;
    private readonly double mutual;

    /// <param name="row">Of [GROUNDWATER].</param>
    /// <param name="aquifer">The line of [AQUIFERS] that it names.</param>
    public Groundwater(InpRow row, InpRow aquifer, InpModel model)
    {
        lengthM = model.Units.LengthM;
        // Cubic feet a second for each acre, or cubic metres a second for each hectare.
        flowMs = lengthM * model.Units.AreaM2 / model.Units.LandM2;
        double rateMs = model.Units.RainMm / 1000 / 3600;
        Porosity = aquifer.Positive(1, "porosity");
        WiltingPoint = Math.Min(aquifer.Number(2, "wilting point"), 0.99 * Porosity);
        FieldCapacity = aquifer.Number(3, "field capacity");
        ConductivityMs = aquifer.NotNegative(4, "conductivity") * rateMs;
        ConductivitySlope = aquifer.NotNegative(5, "conductivity slope");
        TensionSlopeM = aquifer.NotNegative(6, "tension slope") * lengthM;
        UpperEvaporationShare = aquifer.NotNegative(7, "upper evaporation fraction");
        EvaporationDepthM = aquifer.NotNegative(8, "lower evaporation depth") * lengthM;
        SeepageMs = aquifer.Number(9, "seepage rate") * rateMs;
        EvaporationPattern = aquifer.Keyword(13) is "" or "*" ? null : model.PatternNamedBy(aquifer, 13);

        Node = model.Nodes.NamedBy(row, 2);
        double bottomM = row.Number(11, "bottom", aquifer.Number(10, "bottom")) * lengthM;
        ThicknessM = (row.Number(3, "surface elevation") * lengthM) - bottomM;
        outward = (row.Number(4, "A1"), row.Number(5, "B1"));
        inward = (row.Number(6, "A2"), row.Number(7, "B2"));
        mutual = row.Number(8, "A3");
        FixedDepthM = row.Number(9, "surface water depth", 0) * lengthM;
        NodeFloorM = Node.FloorM - bottomM;
        ThresholdM = (row.Number(10, "threshold elevation", Node.FloorM / lengthM) * lengthM) - bottomM;
        StartTableM = (row.Number(12, "water table", aquifer.Number(11, "water table")) * lengthM) - bottomM;
        StartMoisture = row.Number(13, "moisture", aquifer.Number(12, "moisture"));
    }

    public Node Node { get; }

    public double Porosity { get; }

    public double WiltingPoint { get; }

    public double FieldCapacity { get; }

    public double ConductivityMs { get; }

    public double ConductivitySlope { get; }

    public double TensionSlopeM { get; }

    public double UpperEvaporationShare { get; }

    public Pattern? EvaporationPattern { get; }

    public double EvaporationDepthM { get; }

    /// <summary>To deep ground, when the aquifer is full.</summary>
    public double SeepageMs { get; }

    public double ThicknessM { get; }

    /// <summary>The depth of water that is taken for the node; 0 if its real one counts.</summary>
    public double FixedDepthM { get; }

    public double NodeFloorM { get; }

    /// <summary>Below this table, nothing flows.</summary>
    public double ThresholdM { get; }

    public double StartTableM { get; }

    public double StartMoisture { get; }

    /// <summary>Towards the node, whose water stands at <paramref name="sewerM"/>.</summary>
    public double LateralMs(double tableM, double sewerM)
    {
        if (tableM <= ThresholdM)
            return 0;
        double Term((double Factor, double Power) law, double heightM) =>
            law.Power == 0 ? law.Factor
            : heightM > ThresholdM ? law.Factor * Math.Pow((heightM - ThresholdM) / lengthM, law.Power)
            : 0;
        double flow = Term(outward, tableM) - Term(inward, sewerM) + (mutual * tableM * sewerM / (lengthM * lengthM));
        return (flow < 0 && mutual != 0) || double.IsNaN(flow) ? 0 : flow * flowMs;
    }
}
