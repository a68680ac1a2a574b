using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Engine;

/// <summary>
/// SWMM counts undated series, tides and the rules' elapsed time from the start of its run. For a run that starts at
/// another time than they do, this rewrites them so that they keep their place in the calendar.
/// </summary>
internal sealed class OriginShift(DateTime origin, DateTime from)
{
    public void DateSeries(ModelText text)
    {
        HashSet<string> dated = new(StringComparer.OrdinalIgnoreCase);
        foreach (InpRow row in text.Rows("TIMESERIES").Where(row => row.Keyword(1) != "FILE"))
        {
            if (dated.Contains(row.Name))
                continue;
            text.Replace(row, [row.Name, .. Dated(row, 1, out bool hasDate)]);
            if (hasDate)
                dated.Add(row.Name);
        }
    }

    /// <summary>The same for the text of a series' file.</summary>
    public string DateSeries(string fileText, string fileName)
    {
        string[] lines = fileText.Split('\n');
        bool hasDate = false;
        for (int index = 0; index < lines.Length && !hasDate; index++)
        {
            lines[index] = string.Join(
                ' ',
                Dated(InpRow.Split(lines[index], new Place(fileName, index + 1)), 0, out hasDate)
            );
        }
        return string.Join('\n', lines);
    }

    public void ShiftRules(ModelText text)
    {
        TimeSpan late = from - origin;
        string lateDays = late.TotalDays.ToString("+0.0#########;-0.0#########", CultureInfo.InvariantCulture);
        static bool IsElapsed(InpRow row, int index) =>
            row.Says(index, "SIMULATION") && row.Keyword(index + 1) == "TIME";
        List<string> variables = [];
        foreach (InpRow row in text.Rows("CONTROL"))
        {
            if (row.Says(0, "VARIABLE"))
            {
                if (IsElapsed(row, 3))
                    variables.Add(row.Keyword(1));
            }
            else if (row.Says(0, "EXPRESSION"))
            {
                // An expression sees the time in days.
                string Shifted(Match name) =>
                    variables.Contains(name.Value.ToUpperInvariant()) ? $"({name.Value}{lateDays})" : name.Value;
                text.Replace(
                    row,
                    row.Words.Select((word, index) => index < 3 ? word : Regex.Replace(word, @"\w+", Shifted))
                );
            }
            else if (IsElapsed(row, 1) || variables.Contains(row.Keyword(1)))
            {
                int last = row.Words.Length - 1;
                if (row.Words[last] is [>= '0' and <= '9' or '.', ..])
                    text.Replace(row, last, Hours(row.Seconds(last, "time") - late.TotalSeconds));
            }
        }
    }

    /// <summary>Gives each tidal outfall a curve of its own, which starts where the tide then stands.</summary>
    public void ShiftTides(ModelText text, InpModel model)
    {
        const int PointsPerHour = 12;
        foreach (InpRow row in text.Rows("OUTFALL").Where(row => row.Says(2, "TIDAL")))
        {
            if (model.Nodes.Find(row.Name) is not Outfall { StageM: { } stageM } outfall)
                continue;
            string curve = $"TankEdgeTide{outfall.Index}";
            text.Replace(row, 3, curve);
            text.Append("[CURVES]");
            for (int point = 0; point <= 24 * PointsPerHour; point++)
            {
                double hours = (double)point / PointsPerHour;
                double stage = stageM(from.AddHours(hours), origin) / model.Units.LengthM;
                text.Append(FormattableString.Invariant($"{curve} {(point == 0 ? "TIDAL" : "")} {hours} {stage}"));
            }
        }
    }

    private static string Hours(double seconds) =>
        (seconds / 3600).ToString("0.##########", CultureInfo.InvariantCulture);

    /// <summary>The words from a place on. Times before the first date get the origin's date and time of day.</summary>
    private List<string> Dated(InpRow row, int first, out bool hasDate)
    {
        List<string> words = [];
        int index = first;
        for (; index + 1 < row.Words.Length && row.Words[index].AsSpan().IndexOfAny('/', '-') <= 0; index += 2)
        {
            if (index == first)
                words.Add(origin.ToString("MM/dd/yyyy", CultureInfo.InvariantCulture));
            double seconds = InpRow.ToNumber(row.Words[index]) * 3600 ?? row.Seconds(index, "time");
            words.AddRange(Hours(seconds + origin.TimeOfDay.TotalSeconds), row.Words[index + 1]);
        }

        hasDate = index + 1 < row.Words.Length;
        words.AddRange(row.Words.Skip(index));
        return words;
    }
}
