using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain.Formats;

/// <summary>
/// Readings from the Environment Agency's hydrology and flood-monitoring services: millimetres, in UTC.
/// </summary>
internal static partial class EnvironmentAgencyRain
{
    public static bool IsHeader(TableRow row) =>
        Table.IndexOf(row, "measure") >= 0
        && Table.IndexOf(row, "value") >= 0
        && Table.IndexOf(row, "dateTime", "date") >= 0;

    public static RawRain[] Read(Table table, RainSource source)
    {
        int measure = table.IndexOf("measure");
        int depth = table.IndexOf("value");
        int quality = table.IndexOf("quality");
        TimeColumn times = new(table, source.Options.DateOrder, source.Problems, [table.IndexOf("dateTime", "date")]);
        Tally suspect = default;
        Tally others = default;
        foreach (TableRow row in table.SoundRows(source.Problems))
        {
            if (!row[measure].Contains("rainfall", StringComparison.OrdinalIgnoreCase))
            {
                others = others.With(row.Line, "");
            }
            else if (times.TryRead(row, source.Problems, out DateTime time))
            {
                bool isMissing = row[quality].Equals("Missing", StringComparison.OrdinalIgnoreCase);
                suspect = row[quality].Equals("Suspect", StringComparison.OrdinalIgnoreCase)
                    ? suspect.With(row.Line, "")
                    : suspect;
                source.Add(
                    row[measure],
                    DateTime.SpecifyKind(time, DateTimeKind.Utc),
                    row.Line,
                    isMissing ? double.NaN : source.Depth(row[depth], row.Line, "value")
                );
            }
        }

        source.Warn(suspect, "values are marked as suspect, and are used as they are.");
        source.Warn(others, "rows measure something other than rainfall, and are left out.");
        return
        [
            .. source
                .Stations(new RainLayout("Environment Agency", AbsentRows.Missing) { Unit = RainUnit.Millimetres })
                .Select(Describe),
        ];
    }

    // A measure's address ends in its station and its period: 'ID-rainfall-t-900-mm-qualified' or '...-t-15_min-mm'.
    [GeneratedRegex(
        "(?<station>[^/]+?)-rainfall(.*-t-(?<period>[1-9][0-9]{0,4})(?<minutes>_min)?-)?",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking
    )]
    private static partial Regex Measure();

    private static RawRain Describe(RawRain raw)
    {
        Match match = Measure().Match(raw.Gauges[0]);
        TimeSpan? interval = match.Groups["period"].Success
            ? TimeSpan.FromSeconds(
                int.Parse(match.Groups["period"].Value, CultureInfo.InvariantCulture)
                    * (match.Groups["minutes"].Success ? 60 : 1)
            )
            : null;
        return raw with
        {
            Gauges = match.Success ? [match.Groups["station"].Value] : raw.Gauges,
            Layout = raw.Layout with { Interval = interval },
        };
    }
}
