using TankEdge.Core.Problems;
using TankEdge.Files;

namespace TankEdge.Swmm.Inp;

/// <summary>
/// A series of [TIMESERIES], in the model's units, with straight lines between its points. A time counts from the
/// latest date before it. A series without any date counts from an origin that the caller gives.
/// </summary>
internal sealed class TimeSeries
{
    private readonly double[] timesS;
    private readonly double[] values;

    // The area under the series up to each point.
    private readonly double[] sums;
    private readonly DateTime start;
    private readonly bool isDated;

    /// <param name="rows">Those of one name, in the file's order.</param>
    /// <exception cref="InputException">A point is faulty, or the file that the rows name cannot be read.</exception>
    public TimeSeries(List<InpRow> rows, InpModel model)
    {
        start = model.Start;
        InpRow? filed = rows.FindLast(row => row.Keyword(1) == "FILE");
        List<(double TimeS, double Value)> points = [];
        double dateS = 0;
        foreach (InpRow row in filed is null ? rows : RowsIn(model.File.PathOf(filed.Word(2, "file"))))
        {
            for (int word = filed is null ? 1 : 0; word < row.Words.Length; word += 2)
            {
                if (InpRow.ToNumber(row.Words[word]) is null && row.Words[word].AsSpan().ContainsAny('/', '-'))
                {
                    dateS = (row.Date(word++) - start).TotalSeconds;
                    isDated = true;
                }

                // SWMM passes over a point that the end of the line cuts short, unless it is the line's first.
                if (word > 2 && word + 1 >= row.Words.Length)
                    break;
                double timeS = dateS + SecondsOf(row, word);
                if (points.Count > 0 && timeS < points[^1].TimeS)
                    throw row.Refuse("This time is not after the one before it.", "Put the series in order.");
                if (word + 1 < row.Words.Length || filed is not null)
                    points.Add((timeS, row.Number(word + 1, "value")));
            }
        }

        timesS = [.. points.Select(point => point.TimeS)];
        values = [.. points.Select(point => point.Value)];
        sums = new double[values.Length];
        for (int next = 1; next < sums.Length; next++)
            sums[next] = sums[next - 1] + ((values[next - 1] + values[next]) / 2 * (timesS[next] - timesS[next - 1]));
    }

    public IReadOnlyList<double> Values => values;

    /// <summary>The times of the points, in seconds after <see cref="ZeroFor"/>.</summary>
    public IReadOnlyList<double> TimesS => timesS;

    /// <summary>What <see cref="TimesS"/> count from.</summary>
    public DateTime ZeroFor(DateTime origin) => isDated ? start : origin;

    /// <param name="extends">
    /// True if the first and last values hold outside the series; otherwise it is 0 there.
    /// </param>
    public double At(DateTime utc, DateTime origin, bool extends)
    {
        double timeS = (utc - ZeroFor(origin)).TotalSeconds;
        if (values.Length == 0 || (!extends && (timeS < timesS[0] || timeS > timesS[^1])))
            return 0;
        return timeS <= timesS[0] ? values[0] : ValueAfter(PointBefore(timeS), timeS);
    }

    /// <summary>The value of the latest point, without a line to the next; the first value before the series.</summary>
    public double HeldAt(DateTime utc, DateTime origin) =>
        values.Length == 0 ? 0 : values[Math.Max(PointBefore((utc - ZeroFor(origin)).TotalSeconds), 0)];

    /// <summary>
    /// The area under the series up to a time, in value × seconds. The series is 0 outside its points.
    /// </summary>
    public double SumBefore(DateTime utc, DateTime origin)
    {
        double timeS = (utc - ZeroFor(origin)).TotalSeconds;
        if (values.Length == 0 || timeS <= timesS[0])
            return 0;
        if (timeS >= timesS[^1])
            return sums[^1];
        int point = PointBefore(timeS);
        return sums[point] + ((values[point] + ValueAfter(point, timeS)) / 2 * (timeS - timesS[point]));
    }

    private static double SecondsOf(InpRow row, int word) =>
        InpRow.ToNumber(row.Word(word, "time")) is { } hours and > -1e6 and < 1e6
            ? Math.Round(hours * 3600, 3)
            : row.Seconds(word, "time");

    private static IEnumerable<InpRow> RowsIn(string path)
    {
        SourceFile file = SourceFile.Read(path, InpFile.BytesMax);
        using StringReader lines = new(file.Text);
        for (int number = 1; lines.ReadLine() is { } line; number++)
        {
            InpRow row = InpFile.RowOf(line, new Place(file.Name, number));
            yield return row.Words.Length > 3 ? row with { Words = row.Words[..3] } : row;
        }
    }

    private int PointBefore(double timeS) =>
        timesS.AsSpan().BinarySearch(timeS) is var found && found >= 0 ? found : ~found - 1;

    private double ValueAfter(int point, double timeS) =>
        point + 1 == values.Length || timesS[point + 1] == timesS[point]
            ? values[point]
            : double.Lerp(
                values[point],
                values[point + 1],
                (timeS - timesS[point]) / (timesS[point + 1] - timesS[point])
            );
}
