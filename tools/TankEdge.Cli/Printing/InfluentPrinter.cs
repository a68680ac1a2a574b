using TankEdge.Calibration;
using TankEdge.Calibration.Influent;
using TankEdge.Core;

namespace TankEdge.Cli.Printing;

/// <summary>Prints the influent model's fit, what it found in the record, and its keys for a network file.</summary>
internal static class InfluentPrinter
{
    public static void Print(Terminal terminal, InfluentPollutant pollutant, InfluentResult result)
    {
        TextWriter output = terminal.Output;
        output.WriteLine(
            $"Dry weather: {result.Dry.FlowLps:N1} L/s and {result.Dry.MgL:N1} mg/L. "
                + $"Dry days behind the pattern: {result.Dry.Days}."
        );
        output.WriteLine($"Events to fit: {Listed(result.Events)}.");
        if (result.Posterior is { } posterior)
            PosteriorPrinter.Print(terminal, posterior);
        PosteriorPrinter.Print(
            terminal,
            "Error in mg/L",
            [.. Rows("Fitted", result.Fitted), .. Rows("Held out", result.HeldOut)]
        );
        output.WriteLine("The relative error is a share of the mean concentration in dry weather.");
        output.WriteLine($"Values: {Listed(Counts(result))}.");
        foreach (DriftPeriod drift in result.Drifts)
        {
            output.WriteLine(
                $"Drift from {drift.From:yyyy-MM-dd HH:mm} to {drift.To:yyyy-MM-dd HH:mm} UTC, "
                    + $"by up to {drift.OffsetMgL:+0.0;-0.0} mg/L. Check it against laboratory samples."
            );
        }

        output.WriteLine();
        output.WriteLine("# For the network file");
        output.WriteLine("control:");
        output.WriteLine("  sewage:");
        foreach ((string key, double value) in result.DryKeys)
        {
            string remark = key == "dryTknMgL" ? "   # assumed, in the usual proportion" : "";
            output.WriteLine($"    {key}: {PosteriorPrinter.Figure(value)}{remark}");
        }

        output.WriteLine($"    {Names.Of(pollutant)}:");
        foreach ((string key, double value) in result.ModelKeys)
        {
            string remark =
                result.Posterior?.Parameters.Any(one => one.Key == key) != true ? "   # not fitted: no such event"
                : result.Posterior.Undetermined.Any(one => one.Name == key) ? "   # not determined by this record"
                : "";
            output.WriteLine($"      {key}: {PosteriorPrinter.Figure(value)}{remark}");
        }
    }

    public static object ToJson(InfluentPollutant pollutant, InfluentResult result)
    {
        var sewage = result.DryKeys.ToDictionary(pair => pair.Key, object (pair) => pair.Value);
        sewage[Names.Of(pollutant)] = result.ModelKeys;
        return new
        {
            Pollutant = pollutant,
            result.Dry,
            result.Events,
            Posterior = result.Posterior is { } posterior ? PosteriorPrinter.ToJson(posterior) : null,
            result.Fitted,
            result.HeldOut,
            Values = Counts(result),
            result.Drifts,
            Sewage = sewage,
        };
    }

    private static Dictionary<string, int> Counts(InfluentResult result) =>
        Enum.GetValues<ValueMark>().ToDictionary(Names.Of, mark => result.Marks.Count(given => given == mark));

    private static string Listed(IReadOnlyDictionary<string, int> counts) =>
        string.Join(", ", counts.Select(count => $"{count.Value:N0} {count.Key}"));

    private static (string, Fit?)[] Rows(string part, InfluentErrors? errors) =>
        [
            ($"{part}: model", errors?.Model),
            ($"{part}: model, without flagged values", errors?.ModelUnflagged),
            ($"{part}: dry pattern alone", errors?.DryPattern),
        ];
}
