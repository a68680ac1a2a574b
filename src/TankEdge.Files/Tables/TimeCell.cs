using System.Globalization;
using System.Text.RegularExpressions;

namespace TankEdge.Files.Tables;

/// <summary>Which comes first in a date such as 01/02/2024.</summary>
public enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>Reads a time as people and programs spell it. A time that names no zone is UTC.</summary>
public static partial class TimeCell
{
    private const int YearMin = 1800;
    private const int YearMax = 2500;

    /// <summary>Reads ISO 8601 and the other spellings in which the year comes first or the month is a word.</summary>
    public static bool TryParse(string text, out DateTime utc)
    {
        bool isTime = TryParse(text, null, out DateTime time);
        utc = DateTime.SpecifyKind(time, DateTimeKind.Utc);
        return isTime;
    }

    /// <summary>
    /// True also for the 31st of June, so that a row with a wrong date is refused and not passed over.
    /// </summary>
    internal static bool HasShapeOfDate(string text) =>
        Spelling().Match(text.Length <= 48 ? text : "") is { Success: true } match
        && (match.Groups["mark"].Success ? HasPartsOfDate(match) : TryParse(text, out _));

    /// <param name="order">Null refuses any date whose meaning depends on the order.</param>
    /// <param name="time">UTC if the text names a zone, and else of no kind.</param>
    internal static bool TryParse(string text, DateOrder? order, out DateTime time)
    {
        time = default;
        Match match = Spelling().Match(text.Length <= 48 ? text : "");
        if (!match.Success || ReadDate(match, order) is not var (year, month, day))
            return false;
        int hour = Whole(match, "hour");
        int minute = Whole(match, "minute");
        double second = Seconds(match);
        if (match.Groups["half"].Success)
            hour = hour is >= 1 and <= 12 ? (hour % 12) + (match.Groups["half"].Value is "p" or "P" ? 12 : 0) : 99;
        bool isClock = (hour < 24 && minute < 60 && second < 60) || (hour, minute, second) is (24, 0, 0);
        if (
            year is < YearMin or > YearMax
            || month is < 1 or > 12
            || day < 1
            || day > DateTime.DaysInMonth(year, month)
            || !isClock
        )
        {
            return false;
        }

        int offsetMinutes =
            ((Whole(match, "zoneHour") * 60) + Whole(match, "zoneMinute"))
            * (match.Groups["sign"].Value == "-" ? -1 : 1);
        offsetMinutes +=
            60
            * match.Groups["zone"].Value.ToUpperInvariant() switch
            {
                "CET" or "MEZ" or "BST" => 1,
                "CEST" or "MESZ" or "EET" => 2,
                "EEST" => 3,
                _ => 0,
            };
        bool hasZone = match.Groups["zone"].Success || match.Groups["sign"].Success;
        // To the second: spreadsheets keep times as fractions of a day, and write 14:05 as 14:04:59.999.
        time = new DateTime(year, month, day, 0, 0, 0, hasZone ? DateTimeKind.Utc : DateTimeKind.Unspecified)
            .AddMinutes((hour * 60) + minute - offsetMinutes)
            .AddSeconds(Math.Round(second));
        return true;
    }

    [GeneratedRegex(
        """
            ^(?:(?<a>[0-9]{4})(?<b>[0-9]{2})(?<c>[0-9]{2})
               (?:[T\s]?(?<hour>[0-9]{2})(?::?(?<minute>[0-9]{2})(?::?(?<second>[0-9]{2}))?)?)?
              |(?<a>[0-9]{1,4}|[a-z]{3,9})(?<mark>[-/.\s])\s?(?<b>[0-9]{1,2}|[a-z]{3,9})[-/.,\s]\s?(?<c>[0-9]{1,4})
               (?:(?:T|,?\s+)(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(?::(?<second>[0-9]{2}(?:[.,][0-9]+)?))?
                  (?:\s*(?<half>[ap])\.?m\.?)?)?)
            \s*(?<zone>Z|UTC|GMT|CES?T|MES?Z|EES?T|BST)?\s?
            (?:(?<sign>[-+])(?<zoneHour>[0-9]{2}):?(?<zoneMinute>[0-9]{2})?)?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Spelling();

    private static (int Year, int Month, int Day)? ReadDate(Match match, DateOrder? order)
    {
        string a = match.Groups["a"].Value;
        string b = match.Groups["b"].Value;
        string c = match.Groups["c"].Value;
        if (a.Length == 4 && char.IsDigit(a[0]))
            return (Part(a), Part(b), Part(c));
        if (order == DateOrder.YearFirst && a.Length == 2 && char.IsDigit(a[0]))
            return (CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(Part(a)), Part(b), Part(c));
        if (c.Length is not (2 or 4))
            return null;
        int year = c.Length == 2 ? CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(Part(c)) : Part(c);
        // No country writes the month first with dots.
        DateOrder? settled =
            char.IsLetter(a[0]) ? DateOrder.MonthFirst
            : char.IsLetter(b[0]) || match.Groups["mark"].Value == "." ? DateOrder.DayFirst
            : order;
        return settled switch
        {
            DateOrder.DayFirst when char.IsDigit(a[0]) => (year, Part(b), Part(a)),
            DateOrder.MonthFirst when char.IsDigit(b[0]) => (year, Part(a), Part(b)),
            _ => null,
        };
    }

    // Names of columns, such as 'Pump 1.1' and 'temp soil 10', have three parts too.
    private static bool HasPartsOfDate(Match match)
    {
        string a = match.Groups["a"].Value;
        string b = match.Groups["b"].Value;
        string c = match.Groups["c"].Value;
        return (a.Length == 4 || c.Length is 2 or 4)
            && (char.IsDigit(a[0]) || Part(a) > 0)
            && (char.IsDigit(b[0]) || Part(b) > 0);
    }

    private static int Part(string text) =>
        char.IsDigit(text[0])
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : 1
                + Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, month =>
                    month.StartsWith(text, StringComparison.OrdinalIgnoreCase)
                );

    private static int Whole(Match match, string group) =>
        match.Groups[group] is { Success: true } found ? int.Parse(found.ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static double Seconds(Match match) =>
        match.Groups["second"] is { Success: true } found
            ? double.Parse(found.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;
}
