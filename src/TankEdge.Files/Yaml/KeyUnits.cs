namespace TankEdge.Files.Yaml;

/// <summary>
/// A key ends in its unit, as <c>depthM</c> does. This knows the endings and how people write the units.
/// </summary>
internal static class KeyUnits
{
    // Longer endings first. The first spelling is the one that messages use.
    private static readonly (string Ending, string[] Spellings)[] Units =
    [
        ("Percent", ["%"]),
        ("MPerS", ["m/s"]),
        ("Days", ["days", "day", "d"]),
        ("Lps", ["L/s", "l/s", "lps"]),
        ("MgL", ["mg/L", "mg/l"]),
        ("MiB", ["MiB"]),
        ("M3", ["m³", "m3"]),
        ("Mm", ["mm"]),
        ("Ha", ["ha"]),
        ("M", ["m"]),
        ("S", ["s", "sec"]),
    ];

    /// <summary>The key without its unit.</summary>
    public static string Stem(string key) => key[..^Find(key).Ending.Length];

    /// <summary>The ways to write the key's unit; none for a plain number.</summary>
    public static string[] Spellings(string key) => Find(key).Spellings;

    private static (string Ending, string[] Spellings) Find(string key) =>
        Units.FirstOrDefault(unit => key.EndsWith(unit.Ending, StringComparison.Ordinal), ("", []));
}
