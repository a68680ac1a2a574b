using TankEdge.Core.Problems;

namespace TankEdge.Files.Tables;

/// <summary>Collects a column of numbers, in which NaN is a missing value, and notes how they were spelled.</summary>
/// <param name="unit">The unit that the header names, which cells may repeat after their number.</param>
internal sealed class NumberColumn(TimeSeriesOptions options, string unit = "")
{
    private readonly HashSet<string> missingWords = new(options.MissingCodes, StringComparer.OrdinalIgnoreCase);
    private readonly double[] missingNumbers =
    [
        .. options.MissingCodes.Select(code =>
            NumberCell.TryParse(code, out double value, out _, out _) ? value : double.NaN
        ),
    ];
    private readonly List<(int Row, DecimalMark Mark)> doubtful = [];
    private readonly HashSet<DecimalMark> marks = [];
    private Tally doubts;

    public List<double> Values { get; } = [];

    public bool HasNumber { get; private set; }

    /// <summary>Cells that are neither a number nor a known mark of a missing one.</summary>
    public Tally Unreadable { get; private set; }

    /// <summary>The decimal marks that cells have shown beyond doubt.</summary>
    public IReadOnlySet<DecimalMark> Marks => marks;

    /// <summary>False for a cell that is unreadable. It counts as missing.</summary>
    public bool Add(string cell, int line)
    {
        string number =
            unit != "" && cell.EndsWith(unit, StringComparison.Ordinal) ? cell[..^unit.Length].TrimEnd() : cell;
        if (!NumberCell.TryParse(number, out double value, out DecimalMark? mark, out bool mayGroup))
        {
            Values.Add(double.NaN);
            bool isGap = NumberCell.IsGapWord(cell) || missingWords.Contains(cell);
            Unreadable = isGap ? Unreadable : Unreadable.With(line, cell);
            return isGap;
        }

        if (mayGroup && mark is { } either)
        {
            doubtful.Add((Values.Count, either));
            doubts = doubts.With(line, cell);
        }
        else if (mark is { } shown)
        {
            marks.Add(shown);
        }

        HasNumber = true;
        Values.Add(Array.IndexOf(missingNumbers, value) >= 0 ? double.NaN : value);
        return true;
    }

    /// <summary>Decides what 1,234 and 1.234 mean: by the option, else by this column, else by the others.</summary>
    public void SettleThousands(Table table, IReadOnlyCollection<DecimalMark> tableMarks, ProblemList problems)
    {
        if (doubtful.Count == 0)
            return;
        // Semicolons are the mark of a country in which a point groups thousands.
        DecimalMark? decimalMark = options.DecimalMark
            ?? (
                marks.Count == 1 ? marks.First()
                : tableMarks.Count == 1 ? tableMarks.First()
                : table.Separator != ";" && doubtful.TrueForAll(cell => cell.Mark == DecimalMark.Point)
                    ? DecimalMark.Point
                : null
            );
        if (decimalMark is null)
        {
            problems.Error(
                table.PlaceOf(doubts.Line),
                $"The number {Problem.Quote(doubts.Text)} is ambiguous: "
                    + "its mark could start decimals or group thousands.",
                "Add --decimal-mark point or --decimal-mark comma."
            );
        }

        foreach ((int row, _) in doubtful.Where(cell => cell.Mark != decimalMark))
        {
            double whole = Math.Round(Values[row] * 1000);
            Values[row] = Array.IndexOf(missingNumbers, whole) >= 0 ? double.NaN : whole;
        }
    }

    /// <summary>
    /// Takes codes such as -999 as missing, except where true readings come near them, as a redox probe's do.
    /// </summary>
    public void DropGapCodes()
    {
        double lowest = Values.Where(value => value < 0 && !NumberCell.IsGapCode(value)).DefaultIfEmpty(0).Min();
        for (int row = 0; row < Values.Count; row++)
        {
            if (NumberCell.IsGapCode(Values[row]) && Values[row] < 2 * lowest)
                Values[row] = double.NaN;
        }
    }
}
