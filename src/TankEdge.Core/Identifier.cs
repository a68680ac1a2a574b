namespace TankEdge.Core;

/// <summary>The rule for ids of networks, tanks and devices, which become parts of MQTT topics and file names.</summary>
public static class Identifier
{
    public const int LengthMax = 64;

    public const string Rule = "1 to 64 letters, digits, '-', '_' or '.', starting with a letter or digit";

    public static bool IsValid(string id) =>
        id.Length is > 0 and <= LengthMax
        && char.IsLetterOrDigit(id[0])
        && id.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.');
}
