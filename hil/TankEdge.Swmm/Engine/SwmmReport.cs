using System.Globalization;
using System.Text;
using System.Text.Unicode;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Engine;

/// <summary>A report's table "Flow Routing Continuity".</summary>
/// <param name="InflowM3">With what the outfalls have let in.</param>
/// <param name="OutflowM3">Through the outfalls, and by withdrawals.</param>
internal sealed record ReportedBalance(
    double InflowM3,
    double OutflowM3,
    double FloodingM3,
    double VanishedM3,
    double GainedM3,
    double ErrorPercent
);

/// <summary>The errors and volumes in a report of SWMM 5. What the report lacks is null or empty.</summary>
internal sealed class SwmmReport(string text)
{
    private const int ErrorsMax = 20;
    private const double AcreFootM3 = 1233.48184;
    private const double MillionGallonsM3 = 3785.411784;

    private readonly string[] lines = [.. text.Split('\n').Select(line => Decoded(line).Trim())];

    /// <summary>An error in the input ends with a colon, and comes with the line that it is about.</summary>
    public IReadOnlyList<string> Errors =>
        [
            .. lines
                .Index()
                .Where(line => line.Item.StartsWith("ERROR ", StringComparison.Ordinal))
                .Take(ErrorsMax)
                .Select(line =>
                    line.Item.EndsWith(':') && line.Index + 1 < lines.Length
                        ? $"{line.Item} '{string.Join(' ', Words(lines[line.Index + 1]))}'."
                        : line.Item
                ),
        ];

    public DateTime? Start => Time("Starting Date");

    public DateTime? End => Time("Ending Date");

    public ReportedBalance? Balance
    {
        get
        {
            string[] table = [.. From("Flow Routing Continuity").TakeWhile(line => line.Length > 0)];
            double[] Values(string label, int fromEnd) =>
                [
                    .. table
                        .Where(line => line.Contains(label, StringComparison.Ordinal))
                        .Select(line => Number(line, fromEnd))
                        .OfType<double>(),
                ];

            // Of the two columns, the one in the smaller unit has more digits.
            double VolumeM3(string label) => IsUs ? Values(label, 2).Sum() * AcreFootM3 : Values(label, 1).Sum() * 1000;
            return Values("Continuity Error", 1) is [var errorPercent]
                ? new ReportedBalance(
                    VolumeM3("Inflow"),
                    VolumeM3("External Outflow"),
                    VolumeM3("Flooding") + VolumeM3("Internal Outflow"),
                    VolumeM3("Evaporation") + VolumeM3("filtration") + VolumeM3("Storage Losses"),
                    VolumeM3("Final Stored") - VolumeM3("Initial Stored"),
                    errorPercent
                )
                : null;
        }
    }

    public IEnumerable<string> NodeNames => Table("Node Depth Summary").Select(line => Words(line)[0]);

    /// <summary>What has passed each outfall, in either direction, since the report's start.</summary>
    public IEnumerable<(string Name, double VolumeM3)> Outfalls => Volumes("Outfall Loading Summary", 4);

    /// <summary>What has risen out of each node since the report's start, whether it ponded or not.</summary>
    public IEnumerable<(string Name, double VolumeM3)> Flooding => Volumes("Node Flooding Summary", 5);

    private bool IsUs =>
        From("Flow Routing Continuity").FirstOrDefault()?.Contains("acre", StringComparison.Ordinal) ?? false;

    // SWMM writes names in the model's bytes, and its own "m³" in Windows-1252. The whole report then reads as that,
    // which garbles the names of a model in UTF-8.
    private static string Decoded(string line)
    {
        if (Ascii.IsValid(line) || CodePagesEncodingProvider.Instance.GetEncoding(1252) is not { } windows)
            return line;
        byte[] bytes = windows.GetBytes(line);
        return Utf8.IsValid(bytes) && windows.GetString(bytes) == line ? Encoding.UTF8.GetString(bytes) : line;
    }

    private static string[] Words(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static double? Number(string line, int fromEnd) =>
        Words(line) is var words && words.Length > fromEnd ? InpRow.ToNumber(words[^fromEnd]) : null;

    private IEnumerable<string> From(string heading) =>
        lines.SkipWhile(line => !line.StartsWith(heading, StringComparison.Ordinal));

    private DateTime? Time(string label) =>
        From(label).FirstOrDefault() is { } line
        && DateTime.TryParseExact(
            string.Join(' ', Words(line)[^2..]),
            ["MM/dd/yyyy HH:mm:ss", "MMM-dd-yyyy HH:mm:ss"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal,
            out DateTime time
        )
            ? time
            : null;

    // A table's rows follow the second rule after its heading, and a line of stars opens the next heading.
    private IEnumerable<string> Table(string heading)
    {
        int rules = 0;
        foreach (string line in From(heading).Skip(2).TakeWhile(line => line is not ['*', '*', ..]))
        {
            if (line is ['-', '-', '-', ..])
                rules++;
            else if (rules == 2 && line.Length == 0)
                yield break;
            else if (rules == 2)
                yield return line;
        }
    }

    private IEnumerable<(string Name, double VolumeM3)> Volumes(string heading, int column)
    {
        double unitM3 = IsUs ? MillionGallonsM3 : 1000;
        foreach (string[] words in Table(heading).Select(Words))
        {
            if (words.Length > column && InpRow.ToNumber(words[column]) is { } volume)
                yield return (words[0], volume * unitM3);
        }
    }
}
