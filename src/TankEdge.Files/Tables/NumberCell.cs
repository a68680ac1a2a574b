using System.Globalization;

namespace TankEdge.Files.Tables;

/// <summary>Reads the cells of a column of small numbers, in which a comma can only be a decimal mark.</summary>
internal static class NumberCell
{
    private static readonly HashSet<string> Gaps = new(StringComparer.OrdinalIgnoreCase)
    {
        "",
        "-",
        "--",
        "?",
        "NA",
        "N/A",
        "#N/A",
        "NaN",
        "null",
        "None",
        "Bad",
        "missing",
    };

    /// <param name="number">Null where the cell marks a missing value, by a word or by a code such as -999.</param>
    public static bool TryParse(string text, out double? number)
    {
        number = null;
        if (Gaps.Contains(text))
            return true;
        if (
            !double.TryParse(
                text.Replace(',', '.').Replace('\u2212', '-'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            )
        )
        {
            return false;
        }

        number = value is -99 or -99.9 or -999 or -999.9 or -9999 ? null : value;
        return double.IsFinite(value);
    }
}
