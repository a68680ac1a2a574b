using System.Globalization;
using Spectre.Console;
using TankEdge.Calibration;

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

    /// <param name="names">In the order of the parameters.</param>
    public static void Print(Terminal terminal, IReadOnlyList<string> names, Posterior posterior)
    {
        Table table = Terminal.NewTable("Parameter", "Best", "Median", "2.5 %", "97.5 %", "R-hat");
        foreach ((int at, Estimate one) in posterior.Parameters.Index())
        {
            table.AddRow(
                Terminal.Cells(
                    names[at],
                    Figure(posterior.Best[at]),
                    Figure(one.Median),
                    Figure(one.Low),
                    Figure(one.High),
                    double.IsFinite(one.RHat) ? $"{one.RHat:0.00}" : "stuck"
                )
            );
        }

        terminal.Screen().Write(table);
        terminal.Output.WriteLine(
            $"{posterior.Chains} chains, {posterior.Evaluations:N0} model runs, "
                + $"{posterior.AcceptanceRate:P0} of the jumps accepted."
        );
        terminal.Output.WriteLine(
            posterior.IsConverged
                ? $"Converged: every R-hat is below {Estimate.RHatMax}."
                : $"Not converged: an R-hat is {Estimate.RHatMax} or more, so do not trust the intervals. "
                    + "Raise --generations."
        );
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

    public static object ToJson(IReadOnlyList<string> names, Posterior posterior) =>
        new
        {
            Parameters = posterior.Parameters.Select(
                (one, at) =>
                    new
                    {
                        Name = names[at],
                        Best = posterior.Best[at],
                        one.Median,
                        one.Low,
                        one.High,
                        RHat = double.IsFinite(one.RHat) ? one.RHat : (double?)null,
                    }
            ),
            posterior.IsConverged,
            posterior.Chains,
            posterior.Evaluations,
            posterior.AcceptanceRate,
        };
}
