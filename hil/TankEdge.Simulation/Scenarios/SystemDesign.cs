using TankEdge.Process.Plant;
using TankEdge.Process.River;
using TankEdge.Process.Sewer;
using TankEdge.Process.Stormwater;

namespace TankEdge.Simulation.Scenarios;

/// <summary>The blocks that a scenario adds to the hydraulics. Any one of them turns the pollutants on.</summary>
internal sealed record SystemDesign
{
    /// <summary>By catchment id. One that is not listed has the defaults.</summary>
    public required IReadOnlyDictionary<string, SubCatchmentDesign> Catchments { get; init; }

    /// <summary>By tank id.</summary>
    public required IReadOnlyDictionary<string, WeirPlace> Weirs { get; init; }

    public PlantDesign? Plant { get; init; }

    public WorksPlace? Works { get; init; }

    public RiverDesign? River { get; init; }

    /// <summary>By location, the reach that receives it. One that is not listed goes into the first.</summary>
    public required IReadOnlyDictionary<string, int> ReachOf { get; init; }

    public required IReadOnlyList<string> ReachIds { get; init; }

    public double MeanTemperatureC { get; init; }

    public double TemperatureSwingC { get; init; }

    public IEnumerable<string> Outfalls =>
        Catchments.Values.Select(catchment => catchment.StormOutfall).OfType<string>().Distinct();

    /// <summary>Warmest at the start of August.</summary>
    public double TemperatureCOn(DateTime utc) =>
        MeanTemperatureC + (TemperatureSwingC * Math.Cos(Math.Tau * (utc.DayOfYear - 213) / 365));
}

/// <summary>Stormwater works in a network: an overflow spills into an intake tank, whose outlet feeds them.</summary>
internal sealed record WorksPlace(StormwaterDesign Design, string DiversionId, string IntakeId)
{
    /// <summary>What the works' clarified water is called among the discharges.</summary>
    public const string Id = "works";
}
