using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Swmm;
using TankEdge.Swmm.Checking;
using TankEdge.Swmm.Engine;
using TankEdge.Swmm.Runs;

namespace TankEdge.Import;

public sealed record ImportOptions
{
    /// <summary>The outfalls that stand for the treatment plant. With none, it is guessed.</summary>
    public IReadOnlyList<string> Plants { get; init; } = [];

    /// <summary>Counts as backwater only what the pipes hold under a level surface, and not what SWMM stores.</summary>
    public bool LevelPool { get; init; }

    public bool Overwrites { get; init; }

    /// <summary>Runs the model in SWMM's engine, to check the built-in solver and fit it.</summary>
    public SwmmLibrary? Swmm { get; init; }

    /// <summary>
    /// SWMM's report on the model, for a check without the engine. By default the one beside the model.
    /// </summary>
    public string? Report { get; init; }

    /// <summary>Is told the share of the engine's run that is done.</summary>
    public Action<double>? Progress { get; init; }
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
)
{
    /// <summary>Of the built-in solver with SWMM; null if the import is unchecked.</summary>
    public Agreement? Agreement { get; init; }

    /// <summary>Says why the import is unchecked, and how to check it; null if it is checked.</summary>
    public string? Unchecked { get; init; }

    /// <summary>Why the built-in solver's results may be wrong, each with what to do.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>
/// Turns a SWMM 5 model into a scenario, a network file and site files, and checks them against SWMM.
/// </summary>
public static class ModelImport
{
    /// <exception cref="InputException">
    /// The model is faulty, SWMM's engine cannot run it, or the files cannot be written.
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

        SourceFile model = ModelReduction.ReadSource(modelPath);
        ModelReduction Reduce(ModelFit? fit) =>
            ModelReduction.Of(model, scenarioPath, options.Plants, options.LevelPool, fit);
        ModelReduction reduced = Reduce(fit: null);

        // The check may take minutes, so what is in the way is refused first. Only a fit can change the scenario, and
        // one that an import without a fit has left may be replaced.
        FileSet files = new(scenarioPath, options.Overwrites);
        bool mayDiffer = options.Swmm is not null && !files.IsFreeFor(scenarioName, reduced.Texts[scenarioName]);
        files.CheckWays(reduced.Texts.Where(file => !mayDiffer || file.Key != scenarioName));
        ModelCheck check = options.Swmm is { } library
            ? ModelCheck.ByEngine(model, options.Plants, library, options.Progress)
            : ModelCheck.ByReport(model, options.Plants, options.Report);
        if (check.Agreement?.Fit is { IsKept: true } kept)
            reduced = Reduce(kept.Factors);
        if (mayDiffer)
            files.CheckWays(reduced.Texts);
        files.Write(reduced.Texts);
        string Beside(string name) => Path.Combine(Path.GetDirectoryName(scenarioPath) ?? "", name);
        return new ImportResult(
            reduced.Tanks,
            reduced.Overflows,
            reduced.Catchments,
            [.. reduced.Texts.Keys.Select(Beside)],
            reduced.RainName is { } rain ? Beside(rain) : null,
            reduced.Notes
        )
        {
            Agreement = check.Agreement,
            Unchecked = check.Unchecked,
            Warnings = check.Warnings,
        };
    }
}
