using System.Text.Json;

namespace TankEdge.Core;

/// <summary>
/// The spelling of enum values in files, messages and JSON: <c>ConstantFlow</c> is <c>constant-flow</c>.
/// </summary>
public static class Names
{
    public static string Of<T>(T value)
        where T : struct, Enum => Table<T>.NameByValue[value];

    public static IEnumerable<string> All<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(Of);

    public static bool TryParse<T>(string name, out T value)
        where T : struct, Enum => Table<T>.ValueByName.TryGetValue(name, out value);

    private static class Table<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> NameByValue = Enum.GetValues<T>()
            .ToDictionary(value => value, value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));

        public static readonly Dictionary<string, T> ValueByName = NameByValue.ToDictionary(
            pair => pair.Value,
            pair => pair.Key,
            StringComparer.OrdinalIgnoreCase
        );
    }
}
