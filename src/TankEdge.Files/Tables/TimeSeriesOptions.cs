using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using TankEdge.Core;
using TankEdge.Core.Problems;
using TankEdge.Files.Yaml;

namespace TankEdge.Files.Tables;

/// <summary>The mark before the decimals. The other one may group thousands.</summary>
public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What a file of values against time cannot always say about itself.</summary>
public partial record TimeSeriesOptions
{
    public const string DateOrderHelp = "How to read a date such as 01/02/2024.";
    public const string DecimalMarkHelp = "How to read a number such as 1,234.";
    public const string TimeZoneHelp = "The zone of times that name none, as Europe/Berlin or +01:00. By default UTC.";
    public const string MissingHelp = "More codes or words that mark a missing value, with commas between.";
    public const string EncodingHelp = "The encoding of a file that is not Unicode. By default windows-1252.";

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The zone of times that name none. Null is UTC.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>Numbers or words that mark a missing value, beside the usual ones.</summary>
    public IReadOnlyList<string> MissingCodes { get; init; } = [];

    /// <summary>For a file that is not Unicode.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Reads the keys dateOrder, decimalMark, timeZone, missing and encoding, all optional.</summary>
    public static TimeSeriesOptions Read(YamlMap map) =>
        new()
        {
            DateOrder = OptionalChoice<DateOrder>(map, "dateOrder", DateOrderHelp),
            DecimalMark = OptionalChoice<DecimalMark>(map, "decimalMark", DecimalMarkHelp),
            TimeZone = Found(map, "timeZone", TimeZoneHelp, FindTimeZone),
            MissingCodes = SplitCodes(map.OptionalText("missing", MissingHelp)),
            Encoding = Found(map, "encoding", EncodingHelp, FindEncoding),
        };

    public static string[] SplitCodes(string? text) =>
        text?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>A zone by its name or by its fixed offset, or null.</summary>
    public static TimeZoneInfo? FindTimeZone(string name)
    {
        if (FixedOffset().Match(name) is not { Success: true } match)
            return TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone) ? zone : null;
        int minutes =
            (60 * int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture))
            + int.Parse($"0{match.Groups[3].Value}", CultureInfo.InvariantCulture);
        var offset = TimeSpan.FromMinutes(match.Groups[1].Value == "-" ? -minutes : minutes);
        return minutes <= 14 * 60 ? TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name) : null;
    }

    /// <summary>An encoding by its name, or null.</summary>
    public static Encoding? FindEncoding(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? Array
            .Find(Encoding.GetEncodings(), known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?.GetEncoding();

    [GeneratedRegex("^(?:UTC|GMT)?([-+])([0-9]{1,2})(?::?([0-5][0-9]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex FixedOffset();

    private protected static T? OptionalChoice<T>(YamlMap map, string key, string about)
        where T : struct, Enum =>
        Found<T?>(map, key, $"{about} One of {string.Join(", ", Names.All<T>())}.", text =>
            Names.TryParse(text, out T choice) ? choice : null
        );

    private protected static T? Found<T>(YamlMap map, string key, string about, Func<string, T?> find)
    {
        if (map.OptionalText(key, about) is not { } text)
            return default;
        T? found = find(text);
        if (found is null)
            map.Refuse(key, $"{Problem.Quote(text)} is not known.", about);
        return found;
    }
}
