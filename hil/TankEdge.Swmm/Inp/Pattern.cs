namespace TankEdge.Swmm.Inp;

internal enum PatternKind
{
    Monthly,
    Daily,
    Hourly,
    Weekend,
}

/// <summary>A pattern of [PATTERNS]. As in SWMM, factors that are not given are 1.</summary>
internal sealed class Pattern
{
    /// <param name="rows">Those of one name, in the file's order.</param>
    public Pattern(List<InpRow> rows)
    {
        Name = rows[0].Name;
        Kind = (PatternKind)rows[0].Choice(1, "pattern type", "MONTHLY", "DAILY", "HOURLY", "WEEKEND");
        int count = Kind switch
        {
            PatternKind.Monthly => 12,
            PatternKind.Daily => 7,
            _ => 24,
        };
        IEnumerable<double> given = rows.SelectMany(row =>
            Enumerable
                .Range(0, row.Words.Length)
                .Skip(row.Keyword(1) == rows[0].Keyword(1) ? 2 : 1)
                .Select(index => row.Number(index, "factor"))
        );
        Factors = [.. given.Concat(Enumerable.Repeat(1.0, count)).Take(count)];
    }

    public string Name { get; }

    public PatternKind Kind { get; }

    /// <summary>From January, from Sunday, or from midnight.</summary>
    public double[] Factors { get; }

    public static bool IsWeekend(DateTime utc) => utc.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    public double At(DateTime utc) =>
        Kind switch
        {
            PatternKind.Monthly => Factors[utc.Month - 1],
            PatternKind.Daily => Factors[(int)utc.DayOfWeek],
            PatternKind.Weekend when !IsWeekend(utc) => 1,
            _ => Factors[utc.Hour],
        };

    /// <summary>The factor of a month from 0; 1 for a pattern of another kind.</summary>
    public double InMonth(int month) => Kind == PatternKind.Monthly ? Factors[month] : 1;
}
