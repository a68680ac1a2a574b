using System.Text.Encodings.Web;
using System.Text.Json;
using TankEdge.Calibration.Scenarios;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Files.Yaml;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli;

/// <summary>The kinds of YAML file, told apart by their <c>kind</c>.</summary>
internal static class SettingsKinds
{
    private static readonly JsonSerializerOptions Readable = new(JsonSerializerOptions.Default)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly Dictionary<string, Func<YamlMap, object?>> Readers = new()
    {
        [SiteFile.Kind] = SiteFile.Read,
        [NetworkFile.Kind] = root => NetworkFile.Read(root, isOwnFile: true),
        [ScenarioFile.Kind] = ScenarioFile.Read,
        [CalibrationFile.Kind] = CalibrationFile.Read,
    };

    public static IEnumerable<string> All => Readers.Keys;

    /// <summary>
    /// Gives a <see cref="Site"/>, <see cref="CoordinatorSettings"/>, <see cref="Scenario"/> or
    /// <see cref="CalibrationJob"/>.
    /// </summary>
    /// <exception cref="InputException">With every error in the file.</exception>
    public static object Read(SourceFile file, ProblemList problems) => YamlDocument.Read(file, problems, root =>
        {
            string kind = root.Text("kind", $"It says what the file describes: {string.Join(", ", All)}.");
            if (Readers.TryGetValue(kind, out var read))
                return read(root);
            root.Refuse("kind", $"{Problem.Quote(kind)} is not a kind of file.", Spelling.Suggest(kind, All));
            root.Abandon();
            return null;
        });

    public static string KindOf(object settings) =>
        settings is Site ? SiteFile.Kind
        : settings is Scenario ? ScenarioFile.Kind
        : settings is CalibrationJob ? CalibrationFile.Kind
        : NetworkFile.Kind;

    public static string SchemaOf(string kind) =>
        SettingsSchema.Of($"TankEdge {kind} file", root => Readers[kind](root)).ToJsonString(Readable) + "\n";
}
