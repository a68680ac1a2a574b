using System.Globalization;

namespace TankEdge.Control.Rules;

/// <summary>
/// Reads "OBJECT id ATTRIBUTE". Unlike SWMM it wants whole words, so that a slip is not taken for one.
/// </summary>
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

    public static bool StartsWithObject(SwmmLine line) => Subjects.ContainsKey(line.Peek);

    public static Measure Read(SwmmLine line)
    {
        Subject subject = line.Read<Subject>($"a defined name, or one of {string.Join(", ", Subjects.Keys)}", word =>
            Subjects.TryGetValue(word, out Subject found) ? found : null
        );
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
                    line.Read($"INTENSITY, or 1HR_PRECIP to {RainHoursMax}HR_PRECIP", HoursOf)
                );
        }

        (Quantity first, Quantity last) = subject switch
        {
            Subject.Node => (Quantity.Depth, Quantity.Inflow),
            Subject.Link => (Quantity.Status, Quantity.TimeClosed),
            _ => (Quantity.Time, Quantity.DayOfYear),
        };
        var choices = Enum.GetValues<Quantity>()
            .Where(quantity => quantity >= first && quantity <= last)
            .ToDictionary(quantity => quantity.ToString().ToUpperInvariant());
        return new Measure(
            subject,
            id,
            line.Read<Quantity>($"what a tank can measure: {string.Join(", ", choices.Keys)}", word =>
                choices.TryGetValue(word, out Quantity found) ? found : null
            )
        );
    }

    private static int? HoursOf(string word) =>
        word.Split("HR", 2) is [var number, _]
        && int.TryParse(number.TrimEnd('-'), CultureInfo.InvariantCulture, out int hours)
        && hours is >= 1 and <= RainHoursMax
            ? hours
            : null;
}
