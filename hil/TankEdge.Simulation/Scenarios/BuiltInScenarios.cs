using System.Text.RegularExpressions;
using TankEdge.Files;

namespace TankEdge.Simulation.Scenarios;

/// <summary>The scenario files that are embedded in the program.</summary>
internal static partial class BuiltInScenarios
{
    private const string Extension = ".yaml";

    public static IEnumerable<string> Names =>
        typeof(BuiltInScenarios)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(Extension, StringComparison.Ordinal))
            .Select(name => name[..^Extension.Length])
            .Order(StringComparer.Ordinal);

    [GeneratedRegex(@"^(?<indent> *)rules: (?<file>\S+\.rules)$", RegexOptions.Multiline)]
    private static partial Regex RuleFileKey { get; }

    /// <summary>
    /// The rule files that it names are written into its text. It has no folder, and a calibrated copy of it must
    /// run without them.
    /// </summary>
    public static SourceFile Read(string name)
    {
        SourceFile file = Resource(name + Extension);
        return file.WithText(RuleFileKey.Replace(file.Text, AsBlock));
    }

    private static string AsBlock(Match key)
    {
        string indent = key.Groups["indent"].Value;
        string rules = Resource(key.Groups["file"].Value).Text.TrimEnd();
        return $"{indent}rules: |" + $"\n{rules}".ReplaceLineEndings($"\n{indent}  ");
    }

    private static SourceFile Resource(string name) => SourceFile.FromResource(typeof(BuiltInScenarios).Assembly, name);
}
