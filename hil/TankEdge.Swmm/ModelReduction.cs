using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Swmm.Engine;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Reduction;
using TankEdge.Swmm.Rules;
using TankEdge.Swmm.Runs;
using TankEdge.Swmm.Writing;

namespace TankEdge.Swmm;

/// <summary>A SWMM 5 model as the texts of a scenario, a network file and a site file for each tank.</summary>
/// <param name="Texts">By file name, the scenario's first.</param>
/// <param name="RainName">The one among them that holds the model's rain, if any.</param>
/// <param name="Notes">What was left out or simplified, in sentences.</param>
public sealed record ModelReduction(
    int Tanks,
    int Overflows,
    int Catchments,
    IReadOnlyDictionary<string, string> Texts,
    string? RainName,
    IReadOnlyList<string> Notes
)
{
    /// <exception cref="InputException">The file cannot be read, or is too large.</exception>
    public static SourceFile ReadSource(string modelPath) => SourceFile.Read(modelPath, InpFile.BytesMax);

    /// <param name="plants">The outfalls that stand for the treatment plant. With none, it is guessed.</param>
    /// <param name="levelPool">Counts as backwater only what the pipes hold under a level surface.</param>
    /// <param name="fit">The factors that the scenario gives the built-in solver, if any.</param>
    /// <exception cref="InputException">The model is faulty.</exception>
    public static ModelReduction Of(
        SourceFile source,
        string scenarioPath,
        IReadOnlyList<string> plants,
        bool levelPool,
        ModelFit? fit = null
    )
    {
        Notes notes = new();
        InpModel model = InpModel.Read(new InpFile(source, notes), notes);
        Outfall[] chosen = PlantGuess.Choose(model, plants);
        Drainage drainage = new(model, chosen);
        drainage.TurnPipes();
        PlannerNotes simplified = new();
        Location[] locations = TankTree.Reduce(model, drainage, simplified, levelPool);
        Dictionary<InpRow, string> gauges = Reduction.Catchments.Gather(locations, model, simplified);
        ControlSection controls = new(model);
        Steering.Choose(locations, controls, simplified);
        string? rules = new Controls(model, [.. locations.Where(location => location.IsTank)], gauges).Import(controls);
        string scenarioName = Path.GetFileName(scenarioPath);
        string stem = Path.GetFileNameWithoutExtension(scenarioName);
        ImportedNetwork network = new(
            IdList.Clean(stem),
            stem,
            $"# Imported from the SWMM model {Yaml.Remark(Path.GetFileName(source.Name))}.",
            locations,
            rules is not null,
            DryingMmPerDay(model)
        )
        {
            Plants = [.. chosen.Select(plant => plant.Name)],
            Fit = fit,
        };
        NoteTheUsual(network, notes, simplified);
        simplified.RankInto(notes, drainage);

        static string Text(IEnumerable<string> lines) => string.Join('\n', lines) + "\n";
        OrderedDictionary<string, string> texts = new()
        {
            [scenarioName] = "",
            [network.NetworkName] = Text(NetworkText.OfNetwork(network, notes)),
        };
        SiteText sites = new(network);
        foreach (Location tank in network.Tanks)
            texts[network.SiteName(tank)] = Text(sites.Of(tank));
        texts[network.ModelName] = ModelText.Relocated(
            source,
            Path.GetDirectoryName(Path.GetFullPath(scenarioPath)) ?? ""
        );
        if (rules is not null)
            texts[network.RulesName] = rules;
        if (RainText.Of(model) is { } rain)
            texts[network.RainName] = Text(rain);
        texts[scenarioName] = Text(NetworkText.OfScenario(network, notes.All));
        return new ModelReduction(
            network.Tanks.Count(),
            locations.Count(location => !location.IsTank),
            network.Catchments.Count(),
            texts,
            texts.ContainsKey(network.RainName) ? network.RainName : null,
            notes.All
        );
    }

    // In SWMM only evaporation empties the depressions of paved ground.
    private static double DryingMmPerDay(InpModel model)
    {
        const double UsualMmPerDay = 2;
        InpRow? row = model.File["EVAP"].LastOrDefault(row => row.Keyword(0) is not ("DRY_ONLY" or "RECOVERY"));
        double mmPerDay =
            row is null ? 0
            : row.Keyword(0) is "CONSTANT" or "MONTHLY"
                ? Enumerable.Range(1, Math.Max(row.Words.Length - 1, 1)).Average(index => row.Number(index, "rate"))
                    * model.Units.RainMm
            : UsualMmPerDay;
        return Math.Clamp(mmPerDay, 0.01, 50);
    }

    private static void NoteTheUsual(ImportedNetwork network, Notes notes, PlannerNotes simplified)
    {
        simplified.Add("has travel times and backwater volume for pipes. Its outlets discharge freely");
        foreach (Location location in network.Locations.Where(at => at is { Water: null, IsDiverted: false }))
            simplified.Add("has these spill to 'river', for want of an outfall", location.Node);
        if (network.Catchments.Any(area => area.Sewage?.Pattern is not null))
            notes.Add("The model's clock is taken as UTC, also for its dry-weather patterns");
        notes.Add("The wiring in the site files is a placeholder, and their only interlock is a high level");
    }
}
