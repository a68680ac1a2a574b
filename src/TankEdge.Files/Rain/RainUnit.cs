using System.Text.RegularExpressions;

namespace TankEdge.Files.Rain;

/// <summary>A unit of rain: a depth in each interval, or an intensity.</summary>
public sealed partial record RainUnit
{
    public const string Examples = "mm, in, 0.1mm, 0.01in, mm/h or in/h";

    private readonly double depthMm;
    private readonly double? perHours;

    private RainUnit(string name, double depthMm, double? perHours = null)
    {
        Name = name;
        this.depthMm = depthMm;
        this.perHours = perHours;
    }

    public static RainUnit Millimetres { get; } = new("mm", 1);

    public static RainUnit Inches { get; } = new("in", 25.4);

    public string Name { get; }

    internal static RainUnit TenthsOfMm { get; } = new("0.1mm", 0.1);

    internal static RainUnit HundredthsOfInch { get; } = new("0.01in", 0.254);

    /// <summary>The unit with this spelling, or null.</summary>
    public static RainUnit? Find(string text)
    {
        if (
            Spelling().Match(text.ToLowerInvariant().Replace(" ", "", StringComparison.Ordinal))
            is not { Success: true } match
        )
        {
            return null;
        }

        RainUnit depth = match.Groups["depth"].Value switch
        {
            ['i', ..] => Inches,
            "cm" => new("cm", 10),
            "0.1mm" or "1/10mm" => TenthsOfMm,
            "0.01in" => HundredthsOfInch,
            _ => Millimetres,
        };
        return match.Groups["time"].Value switch
        {
            "" => depth,
            ['h', ..] => new($"{depth.Name}/h", depth.depthMm, 1),
            ['d', ..] => new($"{depth.Name}/d", depth.depthMm, 24),
            ['m', ..] => new($"{depth.Name}/min", depth.depthMm, 1 / 60.0),
            _ => new($"{depth.Name}/s", depth.depthMm, 1 / 3600.0),
        };
    }

    /// <summary>The millimetres that a value of 1 stands for.</summary>
    public double MmIn(TimeSpan interval) => depthMm * (interval.TotalHours / perHours ?? 1);

    [GeneratedRegex(
        @"^(?<depth>mm|millimet(re|er)s?|l/m[2²]|cm|in|inch|inches|0\.1mm|1/10mm|0\.01in)"
            + @"((/|_?per_?|_)((?<time>h|hr|hour|min|d|day|s)|[0-9]+min))?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Spelling();
}
