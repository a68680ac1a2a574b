using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Import.Inp;
using TankEdge.Import.Reduction;
using TankEdge.Import.Writing;

namespace TankEdge.Import;

public sealed record ImportOptions
{
    /// <summary>The outfalls that stand for the treatment plant. With none, it is guessed.</summary>
    public IReadOnlyList<string> Plants { get; init; } = [];

    /// <summary>Counts as backwater only what the pipes hold under a level surface, and not what SWMM stores.</summary>
    public bool LevelPool { get; init; }

    public bool Overwrites { get; init; }
}

/// <param name="Files">The paths of all that were written, the scenario's first.</param>
/// <param name="RainFile">The one among them that holds the model's rain, if any.</param>
/// <param name="NotImported">What was left out or simplified, in sentences.</param>
public sealed record ImportResult(
    int Tanks,
    int Overflows,
    int Catchments,
    IReadOnlyList<string> Files,
    string? RainFile,
    IReadOnlyList<string> NotImported
);

/// <summary>Turns a SWMM 5 model into a scenario, a network file and a site file for each tank.</summary>
public static class ModelImport
{
    /// <exception cref="InputException">
    /// The model is faulty, tanks cannot stand for it, or the files cannot be written.
    /// </exception>
    public static ImportResult Run(string modelPath, string scenarioPath, ImportOptions options)
    {
        string scenarioName = Path.GetFileName(scenarioPath);
        if (
            scenarioName.Length == 0
            || scenarioName.Any(char.IsControl)
            || scenarioName.EndsWith(".inp", StringComparison.OrdinalIgnoreCase)
        )
        {
            throw new InputException(
                new Place("--out"),
                $"{Problem.Quote(scenarioPath)} is no name for a scenario.",
                "Give one such as town.yaml."
            );
        }

        Notes notes = new();
        InpModel model = InpModel.Read(new InpFile(SourceFile.Read(modelPath, InpFile.BytesMax), notes), notes);
        Location[] locations = TankTree.Reduce(model, options);
        Dictionary<InpRow, string> gauges = Catchments.Gather(locations, model);
        string? rules = new Controls(model, [.. locations.Where(location => location.IsTank)], gauges).Import();
        string stem = Path.GetFileNameWithoutExtension(scenarioName);
        ImportedNetwork network = new(
            IdList.Clean(stem),
            stem,
            $"# Imported from the SWMM model {Yaml.Remark(Path.GetFileName(modelPath))}.",
            locations,
            rules is not null,
            DryingMmPerDay(model)
        );
        NoteTheUsual(network, notes);

        static string Text(IEnumerable<string> lines) => string.Join('\n', lines) + "\n";
        OrderedDictionary<string, string> texts = new()
        {
            [scenarioName] = "",
            [network.NetworkName] = Text(NetworkText.OfNetwork(network, notes)),
        };
        SiteText sites = new(network);
        foreach (Location tank in network.Tanks)
            texts[network.SiteName(tank)] = Text(sites.Of(tank));
        if (rules is not null)
            texts[network.RulesName] = rules;
        if (new RainText(model).Of(gauges) is { } rain)
            texts[network.RainName] = Text(rain);
        texts[scenarioName] = Text(NetworkText.OfScenario(network, notes.All));
        FileSet.Write(scenarioPath, texts, options.Overwrites);

        string Beside(string name) => Path.Combine(Path.GetDirectoryName(scenarioPath) ?? "", name);
        return new ImportResult(
            network.Tanks.Count(),
            locations.Count(location => !location.IsTank),
            network.Catchments.Count(),
            [.. texts.Keys.Select(Beside)],
            texts.ContainsKey(network.RainName) ? Beside(network.RainName) : null,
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
        if (mmPerDay > 0)
            model.Notes.Add($"Evaporation only dries depressions, at a steady {Yaml.Number(mmPerDay)} mm a day");
        return Math.Clamp(mmPerDay, 0.01, 50);
    }

    private static void NoteTheUsual(ImportedNetwork network, Notes notes)
    {
        notes.Add("Pipes become travel times and backwater volume. Outlets discharge freely, and no water flows back");
        foreach (
            ImportedCatchment area in network.Catchments.Where(area =>
                area.Surface.DepressionMm > 0 && Yaml.Losses(area.Surface, 1) is null
            )
        )
        {
            notes.Add("Depression storage under 0.1 mm is left out", area.Id);
        }

        foreach (
            Location location in network.Locations.Where(location =>
                (location.Water ?? location.Diversion?.Water) is null
            )
        )
        {
            notes.Add("The model names no receiving water, so these spill to 'river'", location.Id);
        }

        if (network.Catchments.Any(area => area.Sewage?.Pattern is not null))
            notes.Add("The model's clock is taken as UTC, also for its dry-weather patterns");
        notes.Add("The wiring in the site files is a placeholder, and they have no interlocks");
    }
}
