namespace TankEdge.Swmm.Inp;

internal enum LidKind
{
    BioCell,
    RainGarden,
    GreenRoof,
    Trench,
    Pavement,
    Barrel,
    Swale,
    Roof,
}

/// <summary>A line of [LID_USAGE]: equal units of low-impact development in one subcatchment.</summary>
/// <param name="AreaM2">Of all the units.</param>
/// <param name="UnitM2">Of one, as <paramref name="WidthM"/> is.</param>
/// <param name="PavedShare">Of the paved part's runoff, what they treat.</param>
/// <param name="ReturnsToPervious">True if what leaves them runs onto the subcatchment's pervious part.</param>
internal sealed record LidUse(
    LidDesign Design,
    double AreaM2,
    double UnitM2,
    double WidthM,
    double StartSaturation,
    double PavedShare,
    double PerviousShare,
    bool ReturnsToPervious,
    Receiver Drain
);

/// <param name="Conveyance">The root of the slope over the roughness; 0 without a roughness.</param>
internal readonly record struct LidSurface(double BermM, double Voids, double Conveyance, double SideSlope);

/// <summary>Pavement or gravel.</summary>
/// <param name="Voids">The share of its volume that water can fill.</param>
/// <param name="PassesMs">What can pass through pavement, or seep from gravel into the ground.</param>
/// <param name="ClogsAfterM">The inflow after which nothing passes; 0 if it never clogs.</param>
internal readonly record struct LidBed(double ThicknessM, double Voids, double PassesMs, double ClogsAfterM);

internal readonly record struct LidSoil(
    double ThicknessM,
    double Porosity,
    double FieldCapacity,
    double WiltingPoint,
    double ConductivityMs,
    double ConductivitySlope,
    double SuctionM
);

/// <param name="FlowMsAt">By the head in m above its offset.</param>
/// <param name="DelayS">How long after rain a barrel's drain opens.</param>
internal sealed record LidDrain(
    Func<double, double> FlowMsAt,
    double OffsetM,
    double DelayS,
    double OpensAtM,
    double ClosesAtM
);

/// <summary>The layers of a design in [LID_CONTROLS]. One that it lacks has no thickness.</summary>
internal sealed class LidDesign
{
    private static readonly string[] Kinds = ["BC", "RG", "GR", "IT", "PP", "RB", "VS", "RD"];

    private readonly double depthM;
    private readonly double rateMs;

    /// <param name="rows">Those of one name.</param>
    public LidDesign(List<InpRow> rows, InpModel model)
    {
        depthM = model.Units.RainMm / 1000;
        rateMs = depthM / 3600;
        InpRow? Layer(string name) =>
            rows.FindLast(row => row.Says(1, name) && (name != "DRAIN" || !row.Says(1, "DRAINMAT")));
        InpRow typed = rows.FindLast(row => Kinds.Any(kind => row.Says(1, kind))) ?? rows[0];
        Kind = (LidKind)typed.Choice(1, "LID type", Kinds);
        double slope = Layer("SURFACE")?.NotNegative(5, "slope") / 100 ?? 0;
        if (Layer("SURFACE") is { } surface && Kind != LidKind.Barrel)
            Surface = ReadSurface(surface, slope);
        if (Layer("PAVEMENT") is { } pavement && Kind == LidKind.Pavement)
        {
            Pavement = ReadBed(pavement, 1 - Math.Min(pavement.NotNegative(4, "impervious fraction"), 1), 5);
            CleanedEveryS = pavement.NotNegative(7, "regeneration interval", 0) * 86400;
            CleanedShare = Math.Min(pavement.NotNegative(8, "regeneration fraction", 0), 1);
        }

        if (
            Layer("SOIL") is { } soil
            && Kind is not (LidKind.Trench or LidKind.Barrel or LidKind.Swale or LidKind.Roof)
        )
        {
            Soil = ReadSoil(soil);
        }
        if (Kind == LidKind.GreenRoof && Layer("DRAINMAT") is { } mat)
        {
            Storage = new(mat.NotNegative(2, "thickness") * depthM, mat.Positive(3, "void fraction"), 0, 0);
            MatConveyance = Conveyance(mat.NotNegative(4, "roughness"), slope);
        }
        else if (Layer("STORAGE") is { } storage && Kind is not (LidKind.Swale or LidKind.Roof))
        {
            Storage =
                Kind == LidKind.Barrel
                    ? ReadBed(storage, 1, 4) with
                    {
                        Voids = 1,
                        PassesMs = 0,
                    }
                    : ReadBed(storage, 1, 4);
            IsCovered = Kind == LidKind.Barrel && storage.Says(6, "YES");
        }

        if (Layer("DRAIN") is { } drain && drain.NotNegative(2, "drain coefficient") > 0)
            Drain = ReadDrain(drain, model);
    }

    public LidKind Kind { get; }

    public LidSurface Surface { get; } = new(0, 1, 0, 0);

    public LidBed Pavement { get; }

    public double CleanedEveryS { get; }

    /// <summary>Of the pavement's clogging, what a cleaning undoes.</summary>
    public double CleanedShare { get; }

    public LidSoil Soil { get; }

    /// <summary>The gravel, the barrel, or a green roof's drainage mat.</summary>
    public LidBed Storage { get; }

    public double MatConveyance { get; }

    public bool IsCovered { get; }

    public LidDrain? Drain { get; }

    /// <summary>True if water can pass from it into the ground.</summary>
    public bool IsPervious => Storage.ThicknessM == 0 || Storage.PassesMs > 0;

    private static double Conveyance(double roughness, double slope) =>
        roughness > 0 ? Math.Sqrt(slope) / roughness : 0;

    private LidSurface ReadSurface(InpRow row, double slope)
    {
        double bermM = row.NotNegative(2, "berm height") * depthM;
        return new LidSurface(
            bermM,
            bermM > 0 ? Math.Max(1 - row.NotNegative(3, "vegetation fraction"), 0.001) : 1,
            Conveyance(row.NotNegative(4, "roughness"), slope),
            row.NotNegative(6, "side slope", 0)
        );
    }

    private LidBed ReadBed(InpRow row, double openShare, int rateAt)
    {
        double thicknessM = row.NotNegative(2, "thickness") * depthM;
        double ratio = row.NotNegative(3, "void ratio");
        double voids = ratio / (1 + ratio) * openShare;
        return new LidBed(
            thicknessM,
            voids,
            row.NotNegative(rateAt, "permeability") * rateMs * openShare,
            row.NotNegative(rateAt + 1, "clogging factor", 0) * thicknessM * voids
        );
    }

    private LidSoil ReadSoil(InpRow row)
    {
        LidSoil soil = new(
            row.NotNegative(2, "thickness") * depthM,
            row.NotNegative(3, "porosity"),
            row.NotNegative(4, "field capacity"),
            row.NotNegative(5, "wilting point"),
            row.NotNegative(6, "conductivity") * rateMs,
            row.NotNegative(7, "conductivity slope"),
            row.NotNegative(8, "suction head") * depthM
        );
        bool isSound =
            soil.WiltingPoint < soil.FieldCapacity && soil.FieldCapacity < soil.Porosity && soil.ConductivityMs > 0;
        return isSound || soil.ThicknessM == 0
            ? soil
            : throw row.Refuse(
                "Its soil cannot hold or pass water.",
                "Give it a conductivity, and a field capacity between its wilting point and its porosity."
            );
    }

    // The law is in the model's own units of rain. A disconnected roof's coefficient is the capacity of its gutters.
    private LidDrain ReadDrain(InpRow row, InpModel model)
    {
        double factorMs = row.NotNegative(2, "drain coefficient") * rateMs;
        double power = Kind == LidKind.Roof ? 0 : row.NotNegative(3, "drain exponent");
        Curve? curve = row.Keyword(8) is "" or "*" ? null : model.CurveNamedBy(row, 8);
        return new LidDrain(
            headM => factorMs * Math.Pow(headM / depthM, power) * Math.Max(curve?.At(headM / depthM) ?? 1, 0),
            Storage.ThicknessM > 0 ? row.NotNegative(4, "drain offset", 0) * depthM : 0,
            Kind == LidKind.Barrel ? row.NotNegative(5, "drain delay", 0) * 3600 : 0,
            row.NotNegative(6, "opening level", 0) * depthM,
            row.NotNegative(7, "closing level", 0) * depthM
        );
    }
}
