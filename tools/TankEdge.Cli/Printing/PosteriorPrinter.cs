using System.Globalization;
using Spectre.Console;
using TankEdge.Calibration;
using TankEdge.Calibration.Peaks;

namespace TankEdge.Cli.Printing;

/// <summary>Prints fitted parameters with their intervals, and how well a model fits.</summary>
internal static class PosteriorPrinter
{
    /// <summary>Four significant digits, without an exponent.</summary>
    public static string Figure(double value) =>
        Math.Abs(value) < 1e-12
            ? "0"
            : double.Parse(value.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                .ToString("0.############", CultureInfo.InvariantCulture);

    public static string RHat(double rHat) => double.IsFinite(rHat) ? $"{rHat:0.00}" : "stuck";

    public static void Print(Terminal terminal, Posterior posterior)
    {
        Table table = Terminal.NewTable("Parameter", "Best", "Median", "2.5 %", "97.5 %", "R-hat");
        foreach ((int at, Estimate one) in posterior.Parameters.Index())
        {
            table.AddRow(
                Terminal.Cells(
                    one.Key,
                    Figure(posterior.Best[at]),
                    Figure(one.Median),
                    Figure(one.Low),
                    Figure(one.High),
                    RHat(one.RHat)
                )
            );
        }

        terminal.Screen().Write(table);
        terminal.Output.WriteLine(
            $"{posterior.Settings.Chains} chains, {posterior.Generations:N0} of at most "
                + $"{posterior.Settings.GenerationsMax:N0} generations, {posterior.Evaluations:N0} model runs, "
                + $"{posterior.AcceptanceRate:P0} of the jumps accepted."
        );
        terminal.Output.WriteLine(Verdict(posterior));
        foreach (string key in posterior.AtLimit)
            terminal.Output.WriteLine($"{key} is at an end of its range, and would fit better beyond it.");
        foreach (UndeterminedKey key in posterior.Undetermined)
        {
            terminal.Output.WriteLine(
                key.Cause == UndeterminedCause.NoEffect
                    ? $"The observations say nothing about {key.Name}: both ends of its range fit as well."
                    : $"The observations cannot tell {key.Name} from {string.Join(" and ", key.ConfoundedWith)}."
            );
        }
    }

    /// <summary>A row for each fit that is not null.</summary>
    public static void Print(Terminal terminal, string heading, IEnumerable<(string Name, Fit? Fit)> fits)
    {
        Table table = Terminal.NewTable(heading, "Values", "RMSE", "Relative", "Bias", "Nash-Sutcliffe");
        foreach ((string name, Fit? fit) in fits)
        {
            if (fit is not null)
            {
                table.AddRow(
                    Terminal.Cells(
                        name,
                        $"{fit.Count:N0}",
                        Figure(fit.Rmse),
                        $"{fit.RelativeRmse:P1}",
                        Figure(fit.Bias),
                        $"{fit.NashSutcliffe:0.00}"
                    )
                );
            }
        }

        terminal.Screen().Write(table);
    }

    public static object ToJson(Posterior posterior) =>
        new
        {
            Parameters = posterior.Parameters.Select(
                (one, at) =>
                    new
                    {
                        Name = one.Key,
                        Best = posterior.Best[at],
                        one.Median,
                        one.Low,
                        one.High,
                        RHat = double.IsFinite(one.RHat) ? one.RHat : (double?)null,
                        IndependentSamples = Math.Round(one.IndependentSamples),
                    }
            ),
            posterior.IsConverged,
            posterior.Undetermined,
            posterior.AtLimit,
            posterior.Settings.Chains,
            posterior.Generations,
            posterior.Settings.GenerationsMax,
            posterior.Evaluations,
            posterior.AcceptanceRate,
        };

    private static string Verdict(Posterior posterior)
    {
        if (!posterior.IsConverged)
        {
            return $"Not converged within the budget: an R-hat is {Estimate.RHatMax} or more, so do not trust the "
                + "intervals. Raise --generations.";
        }

        double samples = posterior.Parameters.Min(one => one.IndependentSamples);
        return $"Converged: every R-hat is below {Estimate.RHatMax}."
            + (
                samples < posterior.Settings.IndependentSamplesMin
                    ? $" The intervals rest on only {samples:N0} independent samples; raise --generations for more."
                    : ""
            );
    }
}
