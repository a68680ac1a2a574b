using System.Collections;
using TankEdge.Core.Problems;

namespace TankEdge.Files.Tables;

/// <summary>Named columns of measurements against time.</summary>
public sealed class TimeSeries
{
    private readonly Place header;
    private readonly IReadOnlyList<List<double>> columns;

    /// <param name="columns">NaN where a value is missing, which takes half the memory of a nullable number.</param>
    internal TimeSeries(
        Place header,
        IReadOnlyList<DateTime> times,
        string[] names,
        IReadOnlyList<List<double>> columns
    )
    {
        this.header = header;
        Times = times;
        Columns = names;
        this.columns = columns;
    }

    /// <summary>UTC and rising, but not always evenly spaced.</summary>
    public IReadOnlyList<DateTime> Times { get; }

    public IReadOnlyList<string> Columns { get; }

    /// <summary>
    /// One value for each time, null where it is missing. Case, spaces and punctuation in the name do not count, and a
    /// unit in brackets may be left off, as long as only one column fits.
    /// </summary>
    /// <exception cref="InputException">No column has this name, or several have.</exception>
    public IReadOnlyList<double?> Values(string column) => new Readings(columns[IndexOf(column)]);

    private int IndexOf(string column)
    {
        foreach (
            Func<string, bool> isMeant in (Func<string, bool>[])
                [name => name == column, name => Key(name) == Key(column), name => KeyWithoutUnit(name) == Key(column)]
        )
        {
            int[] fits = [.. Enumerable.Range(0, Columns.Count).Where(index => isMeant(Columns[index]))];
            if (fits.Length > 1)
            {
                throw new InputException(
                    header,
                    $"{Problem.Quote(column)} fits "
                        + $"{string.Join(" and ", fits.Take(5).Select(index => Problem.Quote(Columns[index])))}.",
                    "Give the whole name."
                );
            }

            if (fits.Length == 1)
                return fits[0];
        }

        string[] near = [.. Columns.Where(name => Key(name).Contains(Key(column), StringComparison.Ordinal))];
        throw new InputException(
            header,
            $"There is no column {Problem.Quote(column)}.",
            Spelling.Suggest(column, near.Length > 0 ? near : Columns)
        );
    }

    private static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static string KeyWithoutUnit(string name) => Key(name.Split('(', '[', '\uFF08')[0]);

    private sealed class Readings(List<double> values) : IReadOnlyList<double?>
    {
        public int Count => values.Count;

        public double? this[int index] => double.IsNaN(values[index]) ? null : values[index];

        public IEnumerator<double?> GetEnumerator() =>
            Enumerable.Range(0, Count).Select(row => this[row]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
