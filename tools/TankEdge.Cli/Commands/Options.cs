using System.CommandLine;
using System.Globalization;
using TankEdge.Core;
using TankEdge.Core.Problems;
using TankEdge.Files.Tables;

namespace TankEdge.Cli.Commands;

/// <summary>Options whose values are checked as they are parsed, with a message that says what is expected.</summary>
internal static class Options
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON document." };

    public static Option<double?> Number(string name, string valueName, string about, double min, double max) =>
        Parsed<double?>(name, valueName, about, $"a number from {min} to {max}", text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number >= min
            && number <= max
                ? number
                : null
        );

    public static Option<long?> Whole(string name, string valueName, string about, long min, long max) =>
        Parsed<long?>(name, valueName, about, $"a whole number from {min} to {max}", text =>
            long.TryParse(text, CultureInfo.InvariantCulture, out long number) && number >= min && number <= max
                ? number
                : null
        );

    public static Option<DateTime?> Time(string name, string about) =>
        Parsed<DateTime?>(name, "TIME", about, "an ISO 8601 time such as 2000-10-14T13:00", text =>
            TimeCell.TryParse(text, out DateTime utc) ? utc : null
        );

    public static Option<T?> Choice<T>(string name, string about)
        where T : struct, Enum =>
        Parsed<T?>(name, string.Join('|', Names.All<T>()), about, $"one of {string.Join(", ", Names.All<T>())}", text =>
            Names.TryParse(text, out T choice) ? choice : null
        );

    /// <param name="parse">Gives null for text that it refuses.</param>
    public static Option<T?> Parsed<T>(
        string name,
        string valueName,
        string about,
        string expected,
        Func<string, T?> parse
    ) =>
        new(name)
        {
            HelpName = valueName,
            Description = about,
            CustomParser = result =>
            {
                T? value = parse(result.Tokens[0].Value);
                if (value is null)
                    result.AddError($"{name}: {Problem.Quote(result.Tokens[0].Value)} is not {expected}.");
                return value;
            },
        };
}
