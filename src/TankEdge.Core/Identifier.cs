namespace TankEdge.Core;

/// <summary>
/// The rule for ids of networks, tanks and devices, which become parts of MQTT topics and file names.
/// </summary>
public static class Identifier
{
    public const int LengthMax = 64;

    public const string Rule = "1 to 64 letters, digits, '-', '_' or '.', starting with a letter or digit";

    /// <summary>The rule for the names of outlets and own points, in which a dot would part two names.</summary>
    public const string PartRule = "1 to 64 letters, digits, '-' or '_', starting with a letter or digit";

    public static bool IsValid(string id) =>
        id.Length is > 0 and <= LengthMax
        && char.IsLetterOrDigit(id[0])
        && id.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.');

    /// <summary>True if the name keeps <see cref="PartRule"/>.</summary>
    public static bool IsValidPart(string name) => IsValid(name) && !name.Contains('.', StringComparison.Ordinal);
}
