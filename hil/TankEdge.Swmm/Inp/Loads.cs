namespace TankEdge.Swmm.Inp;

/// <summary>
/// All that brings water to a model's sewer, in SI units. What an IGNORE option turns off is not here.
/// </summary>
internal sealed class Loads
{
    public NameTable<Subcatchment> Subcatchments { get; } = new("subcatchment");

    /// <summary>The dry-weather flows, and the baselines of the direct inflows.</summary>
    public List<PatternedFlow> Patterned { get; } = [];

    public List<SeriesFlow> Series { get; } = [];

    public List<Sewershed> Sewersheds { get; } = [];

    public List<Discharge> Discharges { get; } = [];

    public Climate Climate { get; } = new();

    public bool IgnoresRain { get; set; }

    /// <summary>SWMM's step for runoff while anything is wet.</summary>
    public double WetStepS { get; set; }
}

/// <summary>Where a subcatchment or a drain sends its water. Exactly one of the two is given.</summary>
internal readonly record struct Receiver(Node? Node, Subcatchment? Subcatchment);

internal enum SubareaRouting
{
    ToOutlet,
    PerviousOntoPaved,
    PavedOntoPervious,
}

internal sealed class Subcatchment(InpRow row) : Element(row)
{
    public required InpRow Gauge { get; init; }

    public required double AreaM2 { get; init; }

    /// <summary>Of the area that LID units leave.</summary>
    public required double PavedShare { get; init; }

    public required double WidthM { get; init; }

    public required double Slope { get; init; }

    public Receiver Outlet { get; set; }

    /// <summary>False if [SUBAREAS] does not list it. It then sheds nothing.</summary>
    public bool HasSubareas { get; set; }

    /// <summary>Of the paved part, and above zero. See <see cref="ShedsAtOnce"/>.</summary>
    public double Roughness { get; set; } = 0.01;

    /// <summary>True if the model gives the paved part no roughness, so that its runoff is not delayed.</summary>
    public bool ShedsAtOnce { get; set; }

    public double DepressionMm { get; set; }

    /// <summary>The share of the paved part that has no depressions.</summary>
    public double SmoothShare { get; set; }

    public double PerviousRoughness { get; set; }

    public double PerviousDepressionMm { get; set; }

    public SubareaRouting Routing { get; set; }

    public double RoutedShare { get; set; }

    public Soil Soil { get; set; } = new HortonSoil(0, 0, 0, 1, 0, false);

    /// <summary>Monthly factors on the pervious part's roughness, depressions and conductivity.</summary>
    public Pattern? RoughnessPattern { get; set; }

    public Pattern? DepressionPattern { get; set; }

    public Pattern? InfiltrationPattern { get; set; }

    public List<LidUse> Lids { get; } = [];

    public Groundwater? Groundwater { get; set; }

    /// <summary>The area that LID units leave. SWMM takes a thousandth for none.</summary>
    public double OpenM2 => AreaM2 - Lids.Sum(lid => lid.AreaM2) is var left && left >= 0.001 * AreaM2 ? left : 0;

    /// <summary>The paved ground that drains straight to the outlet.</summary>
    public double PavedM2 => OpenM2 * PavedShare * (Routing == SubareaRouting.PavedOntoPervious ? 1 - RoutedShare : 1);

    /// <summary>All other ground: the pervious part, the paved ground that drains onto it, and LID units.</summary>
    public double PerviousM2 => Math.Max(AreaM2 - PavedM2, 0);

    /// <summary>What <see cref="PerviousM2"/> takes in on average once the soil is soaked.</summary>
    public double InfiltrationMs =>
        PerviousM2 > 0 ? Soil.FinalMs * (AreaM2 - (OpenM2 * PavedShare)) / PerviousM2 : Soil.FinalMs;
}

/// <summary>A node's sewage on an average working day.</summary>
/// <param name="Pattern">Null for a steady flow.</param>
internal sealed record DryFlow(double MeanM3s, HourlyPattern? Pattern);

internal sealed record HourlyPattern(string Name, double[] Factors);

/// <param name="Patterns">At most one of each kind.</param>
internal sealed record PatternedFlow(Node Node, double BaseM3s, Pattern[] Patterns);

/// <param name="UnitM3s">The flow that a value of 1 in the series stands for.</param>
internal sealed record SeriesFlow(Node Node, TimeSeries Series, double UnitM3s);

/// <summary>An outfall whose water runs onto a subcatchment.</summary>
internal sealed record Discharge(Node Outfall, Subcatchment Onto);

/// <summary>An area whose rain seeps into the sewer at a node, which SWMM calls RDII.</summary>
internal sealed record Sewershed(Node Node, double AreaM2, UnitHydrographs Hydrographs);

/// <param name="Triangles">By response (short, medium, long) and month from 0.</param>
internal sealed record UnitHydrographs(InpRow Gauge, UnitTriangle[][] Triangles);

/// <param name="Share">Of the rain, what reaches the sewer.</param>
/// <param name="AbstractionM">The rain that is held back first.</param>
/// <param name="RecoveryMs">How fast that store empties in dry weather.</param>
/// <param name="HeldM">What it holds at the start.</param>
internal readonly record struct UnitTriangle(
    double Share,
    double PeakS,
    double BaseS,
    double AbstractionM,
    double RecoveryMs,
    double HeldM
);
