using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Swmm.Engine;
using TankEdge.Swmm.Hydraulics;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Reduction;
using TankEdge.Swmm.Runs;
using TankEdge.Swmm.Water;

namespace TankEdge.Swmm.Checking;

/// <summary>What is known of how well the built-in solver runs a model.</summary>
/// <param name="Agreement">Null if it is unchecked.</param>
/// <param name="Unchecked">If so, sentences that say why, and how to check it.</param>
/// <param name="Warnings">Why the solver's results may be wrong, each with what to do.</param>
public sealed record ModelCheck(Agreement? Agreement, string? Unchecked, IReadOnlyList<string> Warnings)
{
    private const double ErrorMax = 0.15;
    private const double ContinuityPercentMax = 5;

    private const string HowToCheck =
        "To check it, import again with --swmm LIBRARY, which runs the model in EPA SWMM 5.2's engine, "
        + "or with --report and the .rpt file that SWMM writes for this model.";

    /// <summary>Runs the model in SWMM's engine and in the solver, and fits the solver where they differ.</summary>
    /// <param name="plants">The outfalls that stand for the treatment plant. With none, it is guessed.</param>
    /// <param name="progress">Is told the share of SWMM's run that is done.</param>
    /// <exception cref="InputException">The model is faulty, or the engine cannot run it.</exception>
    public static ModelCheck ByEngine(
        SourceFile source,
        IReadOnlyList<string> plants,
        SwmmLibrary library,
        Action<double>? progress
    )
    {
        RunPlan plan = OwnRun(source);
        using SwmmEngine engine = new(plan, library);
        if (Refused(plan) is { } refused)
            return refused;
        DateTime? heldOutFrom = ModelRain.Of(plan.Model) is { } rain
            ? HeldOutStorms.Start(rain.Series, plan.From, plan.To)
            : null;
        SolverComparison comparison = new(plan, PlantGuess.Choose(plan.Model, plants), heldOutFrom);
        Task<SplitVolumes> plain = Task.Run(() => comparison.Solve(new ModelFit()));
        SplitVolumes swmm = comparison.Measure(engine, progress);
        (Agreement agreement, Volumes own) = comparison.CompareAndFit(swmm, plain.GetAwaiter().GetResult());
        return new ModelCheck(agreement, null, [.. WarningsOn(swmm.Whole, own, engine.Report?.Balance)]);
    }

    /// <summary>Runs the model in the solver, if there is a report of SWMM's to set it against.</summary>
    /// <param name="reportPath">With null, one of the model's name is taken if it is not older than the model.</param>
    /// <exception cref="InputException">The model is faulty, or the report that is named cannot be read.</exception>
    public static ModelCheck ByReport(SourceFile source, IReadOnlyList<string> plants, string? reportPath)
    {
        RunPlan plan = OwnRun(source);
        if (Refused(plan) is { } refused)
            return refused;
        string? path = reportPath ?? ReportBeside(source.Name);
        if (path is null)
            return Without("nothing shows how near its results are to SWMM's");
        if (reportPath is null && File.GetLastWriteTimeUtc(path) < File.GetLastWriteTimeUtc(source.Name))
            return Without($"the report {path} is older than the model");
        SwmmReport report;
        try
        {
            report = new SwmmReport(SourceFile.Read(path, InpFile.BytesMax).Text);
        }
        catch (InputException) when (reportPath is null)
        {
            return Without($"the report {path} cannot be read");
        }

        ReportedVolumes reported = new(report, plan.Model);
        string? mismatch = reported.Mismatch();
        if (mismatch is not null || report.Balance is not { } balance)
            return Without($"the report {path} {mismatch}");
        Outfall[] chosen = PlantGuess.Choose(plan.Model, plants);
        SolverComparison comparison = new(plan, chosen, heldOutFrom: null);
        Volumes swmm = reported.Of(balance, chosen);
        Volumes own = comparison.Solve(new ModelFit()).Whole;
        return new ModelCheck(
            comparison.Compare(swmm, own) with
            {
                Report = path,
            },
            null,
            [.. WarningsOn(swmm, own, balance)]
        );
    }

    private static string? ReportBeside(string modelPath) =>
        ((string[])["rpt", "RPT"])
            .Select(ending => Path.ChangeExtension(modelPath, ending))
            .FirstOrDefault(File.Exists);

    private static ModelCheck Without(string reason) =>
        new(null, $"This import is unchecked: {reason}. {HowToCheck}", []);

    // The files are still of use: with other rain, with SWMM's engine, or once the copy of the model is corrected.
    private static ModelCheck? Refused(RunPlan plan)
    {
        try
        {
            new BuiltInEngine(plan).Dispose();
            return null;
        }
        catch (InputException refused)
        {
            return new ModelCheck(
                null,
                "This import is unchecked: the built-in solver cannot run the model as it is.",
                [.. refused.Problems.Select(problem => $"{problem.Place}: {problem.Cause} {problem.Cure}")]
            );
        }
    }

    private static RunPlan OwnRun(SourceFile source)
    {
        InpModel model = InpModel.Read(source);
        return new RunPlan(model, model.Start, model.End);
    }

    private static IEnumerable<string> WarningsOn(Volumes swmm, Volumes own, ReportedBalance? balance)
    {
        string[] names = ["inflow", "overflow", "treated volume"];
        foreach (
            int total in Enumerable
                .Range(0, names.Length)
                .Where(total => Math.Abs(own.ErrorsAgainst(swmm)[total]) > ErrorMax)
        )
        {
            yield return FormattableString.Invariant(
                $"The {names[total]} is {own.TotalsM3[total]:0} m³, where SWMM has {swmm.TotalsM3[total]:0} m³. "
            )
                + "That is off by more than 15 %, and by more than 3 % of the inflow. "
                + "For results to rely on, give --swmm to simulate and compare.";
        }

        if (balance is { ErrorPercent: var percent } && Math.Abs(percent) > ContinuityPercentMax)
        {
            yield return FormattableString.Invariant($"SWMM's own water balance is off by {Math.Abs(percent):0.#} %, ")
                + "so its volumes are in doubt too. A shorter ROUTING_STEP often cures that.";
        }

        if (swmm.OverflowM3 < 1 && own.OverflowM3 < 1)
        {
            yield return "Nothing overflows in the model's own period, so the overflows are not put to the test. "
                + "To test them, give the model a heavier storm.";
        }
    }
}
