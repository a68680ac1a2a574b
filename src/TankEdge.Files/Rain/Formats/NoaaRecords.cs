using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Core.Problems;
using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain.Formats;

/// <summary>
/// NOAA's archive forms with one line a day, in hundredths of an inch: fixed, or with spaces or commas between.
/// </summary>
internal static partial class NoaaRecords
{
    private const int TitleLinesMax = 5;

    /// <summary>Null for a file of another format.</summary>
    public static RawRain[]? Read(RainSource source)
    {
        if (
            source.Lines.Take(TitleLinesMax).FirstOrDefault(line => Day().IsMatch(line.Text))
            is not
            (int firstLine, { })
        )
        {
            return null;
        }

        NoaaReadings readings = new(source);
        string? element = null;
        foreach (
            (int line, string text) in source.Lines.Where(line =>
                line.Number >= firstLine || line.Text.Contains("PCP", StringComparison.Ordinal)
            )
        )
        {
            GroupCollection day = Day().Match(text).Groups;
            // QGAG is the weight in the bucket, not the rain of an interval.
            if (day["element"].Value == "QGAG")
                continue;
            element ??= day["element"].Value;
            if (
                day["element"].Value != element
                || !TimeCell.TryParse($"{day["year"]}-{day["month"]}-{day["day"]}", null, out DateTime date)
                || !ReadDay(day, date, line, readings)
            )
            {
                source.Problems.Error(
                    source.PlaceOf(line),
                    $"{Problem.Quote(text.Trim())} is not a day of this NOAA record.",
                    "Correct or remove the line."
                );
            }
        }

        return readings.Finish(TimeSpan.FromMinutes(element == "HPCP" ? 60 : 15), RainUnit.HundredthsOfInch);
    }

    [GeneratedRegex(
        """
            ^\s*(?:(?:HPD|15M)(?<station>[0-9]{6})[0-9]{2}(?<element>HPCP|QPCP|QGAG)H[IT]
                (?<year>[0-9]{4})(?<month>[0-9]{2})00(?<day>[0-9]{2})[0-9]{3}
            |(?<station>[0-9]{6})[ ,](?:.{1,40}[ ,])?[0-9]{2}[ ,](?<element>HPCP|QPCP|QGAG)[ ,]H[IT][ ,]
                (?<year>[0-9]{4})[ ,](?<month>[0-9]{2})[ ,](?<day>[0-9]{2}))(?<values>.*)
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Day();

    [GeneratedRegex(
        @"\G[ ,]*(?<hour>[0-9]{2})(?<minute>[0-9]{2})"
            + @"(?:[ ,]+(?<value>-?[0-9]{5,6})(?![0-9])|(?<value>[-0][0-9]{5}))"
            + @"(?:[ ,]{0,2}(?<flag>[^0-9\s,]))?[^0-9]*"
    )]
    private static partial Regex Value();

    private static bool ReadDay(GroupCollection day, DateTime date, int line, NoaaReadings readings)
    {
        int read = 0;
        foreach (Match match in Value().Matches(day["values"].Value))
        {
            int Whole(string name) => int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture);
            read += match.Length;
            // Hour 25 holds the day's total.
            if (Whole("hour") > 25 || Whole("minute") > 59)
                return false;
            if (Whole("hour") < 25)
            {
                readings.Add(
                    day["station"].Value,
                    date.AddMinutes((60 * Whole("hour")) + Whole("minute")),
                    line,
                    Whole("value") < 0 ? double.NaN : Whole("value"),
                    match.Groups["flag"].Value
                );
            }
        }

        return read > 0 && read == day["values"].Length;
    }
}
