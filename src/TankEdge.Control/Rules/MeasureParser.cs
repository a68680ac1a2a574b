using System.Globalization;

namespace TankEdge.Control.Rules;

/// <summary>Reads "OBJECT id ATTRIBUTE".</summary>
internal static class MeasureParser
{
    public const int RainHoursMax = 48;

    private static readonly Dictionary<string, Subject> Subjects = new()
    {
        ["NODE"] = Subject.Node,
        ["LINK"] = Subject.Link,
        ["CONDUIT"] = Subject.Link,
        ["PUMP"] = Subject.Link,
        ["ORIFICE"] = Subject.Link,
        ["WEIR"] = Subject.Link,
        ["OUTLET"] = Subject.Link,
        ["GAGE"] = Subject.Gage,
        ["SIMULATION"] = Subject.Simulation,
        ["POINT"] = Subject.Point,
    };

    private static readonly Quantity[] OfNode =
    [
        Quantity.Depth,
        Quantity.MaxDepth,
        Quantity.Head,
        Quantity.Volume,
        Quantity.Inflow,
    ];

    public static readonly Quantity[] OfOutlet =
    [
        Quantity.Status,
        Quantity.Setting,
        Quantity.Flow,
        Quantity.TimeOpen,
        Quantity.TimeClosed,
    ];

    private static readonly Quantity[] OfAnyLink =
    [
        .. OfOutlet,
        Quantity.Depth,
        Quantity.FullFlow,
        Quantity.FullDepth,
        Quantity.Length,
        Quantity.Slope,
        Quantity.Velocity,
    ];

    // A word that starts with another comes before it.
    private static readonly Quantity[] OfClock =
    [
        Quantity.Time,
        Quantity.Date,
        Quantity.ClockTime,
        Quantity.DayOfYear,
        Quantity.Day,
        Quantity.Month,
    ];

    public static bool StartsWithObject(SwmmLine line) => line.Which(Subjects.Keys) is not null;

    public static Measure Read(SwmmLine line)
    {
        string kind = line.Which(Subjects.Keys)
            ?? throw line.Unexpected($"a defined name, or one of {string.Join(", ", Subjects.Keys)}");
        line.Expect(kind);
        Subject subject = Subjects[kind];
        string id = subject == Subject.Simulation ? "" : line.TakeId("an id");
        if (subject == Subject.Point)
        {
            return line.Accept("STATUS") ? new Measure(subject, id, Quantity.Status)
                : line.Accept("VALUE") ? new Measure(subject, id, Quantity.Value)
                : throw line.Unexpected("VALUE, or STATUS for a contact");
        }

        if (subject == Subject.Gage)
        {
            return line.Accept("INTENSITY")
                ? new Measure(subject, id, Quantity.Intensity)
                : new Measure(
                    subject,
                    id,
                    Quantity.Precipitation,
                    line.Read($"INTENSITY, or 1HR_PRECIP to {RainHoursMax}HR_PRECIP", word => HoursOf(word, line))
                );
        }

        Quantity quantity = ReadQuantity(
            line,
            subject == Subject.Node ? OfNode
                : subject == Subject.Simulation ? OfClock
                : line.AsInSwmm ? OfAnyLink
                : OfOutlet
        );
        return new Measure(subject, id, quantity)
        {
            IsOutletSetting = (kind, quantity) is ("OUTLET", Quantity.Setting),
            IsGateStatus = (kind, quantity) is ("ORIFICE" or "WEIR" or "OUTLET", Quantity.Status),
        };
    }

    private static Quantity ReadQuantity(SwmmLine line, Quantity[] choices)
    {
        string[] words = [.. choices.Select(quantity => quantity.ToString().ToUpperInvariant())];
        string word = line.Which(words)
            ?? throw line.Unexpected(
                $"{(line.AsInSwmm ? "one of" : "what a tank can measure:")} {string.Join(", ", words)}"
            );
        line.Expect(word);
        return choices[Array.IndexOf(words, word)];
    }

    // SWMM reads only the leading number.
    private static int? HoursOf(string word, SwmmLine line) =>
        (line.AsInSwmm ? [string.Concat(word.TakeWhile(char.IsAsciiDigit)), ""] : word.Split("HR", 2))
            is [var number, _]
        && int.TryParse(number.TrimEnd('-'), CultureInfo.InvariantCulture, out int hours)
        && hours is >= 1 and <= RainHoursMax
            ? hours
            : null;
}
