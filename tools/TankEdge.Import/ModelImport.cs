using TankEdge.Core.Problems;
using TankEdge.Swmm;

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

        var reduced = ModelReduction.Of(modelPath, scenarioPath, options.Plants, options.LevelPool);
        FileSet.Write(scenarioPath, reduced.Texts, options.Overwrites);
        string Beside(string name) => Path.Combine(Path.GetDirectoryName(scenarioPath) ?? "", name);
        return new ImportResult(
            reduced.Tanks,
            reduced.Overflows,
            reduced.Catchments,
            [.. reduced.Texts.Keys.Select(Beside)],
            reduced.RainName is { } rain ? Beside(rain) : null,
            reduced.Notes
        );
    }
}
