using System.Globalization;
using System.Text.RegularExpressions;

namespace TankEdge.Files.Tables;

/// <summary>Reads one cell of a column of numbers.</summary>
internal static partial class NumberCell
{
    private static readonly HashSet<string> Gaps = new(
        (
            "|-|--|---|?|*|NA|N/A|#N/A|#NV|NaN|null|None|nil|missing|Bad|Bad Input|No "
            + "Data|Error|Err|Invalid|Offline|Comm Fail|I/O Timeout"
        ).Split('|'),
        StringComparer.OrdinalIgnoreCase
    );

    public static bool IsGapWord(string text) => Gaps.Contains(text);

    public static bool IsGapCode(double value) =>
        value is -99 or -99.9 or -99.99 or -999 or -999.9 or -999.99 or -9999 or -9999.9 or -99999;

    /// <summary>For small numbers, in which a lone comma can only be a decimal mark.</summary>
    /// <param name="number">Null where the cell marks a missing value, by a word or by a code such as -999.</param>
    public static bool TryParse(string text, out double? number)
    {
        bool isNumber = TryParse(text, out double value, out _, out _);
        number = isNumber && !IsGapCode(value) ? value : null;
        return isNumber || IsGapWord(text);
    }

    /// <param name="mark">The decimal mark that the spelling shows, if any.</param>
    /// <param name="mayGroup">
    /// True for 1,234 and 1.234, whose mark was taken as decimal but may group thousands.
    /// </param>
    public static bool TryParse(string text, out double value, out DecimalMark? mark, out bool mayGroup)
    {
        value = 0;
        mark = null;
        mayGroup = false;
        if (text.Length is 0 or > 64)
            return false;
        if (!System.Text.Ascii.IsValid(text))
            text = string.Concat(text.Select(ToAscii));
        if (double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            int at = text.AsSpan().IndexOfAny('.', ',');
            mark =
                at < 0 ? null
                : text[at] == '.' ? DecimalMark.Point
                : DecimalMark.Comma;
            mayGroup = at > 0 && at == text.Length - 4 && Grouped().IsMatch(text);
            return double.IsFinite(value);
        }

        if (Grouped().Match(text) is not { Success: true } match)
            return false;
        string group = match.Groups["group"].Value;
        mark =
            group == "." || match.Groups["mark"].Value == "," ? DecimalMark.Comma
            : group == "," || match.Groups["mark"].Success ? DecimalMark.Point
            : null;
        value = double.Parse(
            text.Replace(group, "", StringComparison.Ordinal).Replace(',', '.'),
            CultureInfo.InvariantCulture
        );
        return true;
    }

    [GeneratedRegex(
        @"^[-+]?[1-9][0-9]{0,2}(?<group>[., '])[0-9]{3}(\k<group>[0-9]{3})*((?!\k<group>)(?<mark>[.,])[0-9]*)?\z",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Grouped();

    private static char ToAscii(char letter) =>
        letter switch
        {
            '\u2212' => '-',
            '\u2019' => '\'',
            >= '\uFF01' and <= '\uFF5E' => (char)(letter - 0xFEE0),
            _ => char.IsWhiteSpace(letter) ? ' ' : letter,
        };
}
