using TankEdge.Swmm.Reduction;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Writing;

/// <summary>All that the settings files are written from.</summary>
/// <param name="Stem">What the files' names start with.</param>
/// <param name="Origin">The comment that opens each file.</param>
internal sealed record ImportedNetwork(
    string Id,
    string Stem,
    string Origin,
    IReadOnlyList<Location> Locations,
    bool HasRules,
    double DryingMmPerDay
)
{
    /// <summary>The names of the outfalls that stand for treatment plants. Empty only if the model has none.</summary>
    public required IReadOnlyList<string> Plants { get; init; }

    public IEnumerable<Location> Tanks => Locations.Where(location => location.IsTank);

    public IEnumerable<ImportedCatchment> Catchments => Locations.SelectMany(location => location.Catchments);

    public string NetworkName => $"{Stem}.network.yaml";

    /// <summary>Null if the built-in solver runs the model as it is.</summary>
    public ModelFit? Fit { get; init; }

    public string ModelName => $"{Stem}.model.inp";

    public string RulesName => $"{Stem}.rules";

    public string RainName => $"{Stem}.rain.csv";

    public string SiteName(Location tank) => $"{Stem}.site-{tank.Id}.yaml";
}
