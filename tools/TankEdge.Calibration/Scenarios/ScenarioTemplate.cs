using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Files.Yaml;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Calibration.Scenarios;

/// <summary>
/// The text of a scenario and of its network and site files, with a slot in place of each fitted value. Every trial is
/// read from this text, so the fitted files are exactly what was tried, with the user's comments and layout.
/// </summary>
internal sealed partial class ScenarioTemplate
{
    public const int ParametersMax = 100;

    private const string Network = "network";
    private const string Model = "model";
    private const string FactorSuffix = " (factor)";

    private readonly YamlEditor scenario;
    private readonly YamlEditor? basis;

    // By the path of the key that names the file.
    private readonly List<(string[] NamedAt, YamlEditor Text)> parts = [];
    private readonly List<(int Parameter, double Factor)> slots = [];
    private readonly List<Parameter> parameters = [];
    private readonly HashSet<string> dropped;
    private readonly List<string> matched = [];

    /// <param name="file">A scenario that has been read without error.</param>
    /// <param name="dropped">Keys that keep the scenario's value, even if a parameter matches them.</param>
    public ScenarioTemplate(SourceFile file, IEnumerable<string> dropped)
    {
        this.dropped = [.. dropped.Select(key => key.Replace(FactorSuffix, "", StringComparison.Ordinal))];
        Original = file;
        scenario = new YamlEditor(file);
        basis = scenario.TextAt([SettingsSchema.BaseKey]) is { } name ? new YamlEditor(ScenarioFile.Find(name)) : null;
        foreach (
            string[] path in scenario.KeysAt(["sites"]).Select(id => (string[])["sites", id, "file"]).Prepend([Network])
        )
        {
            if (scenario.TextAt(path) is { } other)
                parts.Add((path, new YamlEditor(SourceFile.Read(Path.Combine(file.Folder, other)))));
        }
    }

    public SourceFile Original { get; private set; }

    public IReadOnlyList<Parameter> Parameters => parameters;

    /// <summary>The keys that the parameters match, dropped or not.</summary>
    public IReadOnlyList<string> Matched => matched;

    /// <summary>The dropped keys that no parameter matches.</summary>
    public IEnumerable<string> DroppedInVain => dropped.Except(matched);

    /// <summary>
    /// Adds a parameter for each value that a key matches. Null if that works; else why not, and what to do.
    /// </summary>
    public (string Cause, string Cure)? Add(string key, double least, double most, bool isFactor)
    {
        List<string[]> paths = [.. Expand([], key)];
        paths.RemoveAll(path =>
            isFactor
            && key.Contains('*', StringComparison.Ordinal)
            && NumberAt(path) is null or 0
            && !IsCurve(path)
            && !IsMarked(path)
        );
        if (paths.Count == 0)
        {
            return (
                $"{Problem.Quote(key)} matches no value of the scenario.",
                "Write the keys from its root, such as network.tanks.*.volumeM3."
            );
        }

        matched.AddRange(paths.Select(path => string.Join('.', path)));
        paths.RemoveAll(path => dropped.Contains(string.Join('.', path)));
        foreach (string[] path in paths.Take(ParametersMax + 1))
        {
            string name = string.Join('.', path);
            double? now = NumberAt(path);
            if (IsMarked(path))
                return ($"{name} is fitted twice.", "List it once.");
            if (isFactor && !IsCurve(path) && now is not > 0)
            {
                return (
                    $"The scenario gives {name} no number above 0 to multiply.",
                    "Write one there, or give a range."
                );
            }

            bool isScaled = isFactor && IsCurve(path);
            parameters.Add(
                isScaled ? new(name + FactorSuffix, least, most, 1)
                : isFactor ? new(name, least * (now ?? 0), most * (now ?? 0), now)
                : new(name, least, most, now)
            );
            IEnumerable<(string[] Path, double Factor)> places = isScaled
                ? KeysAt(path).Select(row => (string[])[.. path, row, "2"]).Select(cell => (cell, NumberAt(cell) ?? 0))
                : [(path, 1)];
            if (!places.ToArray().All(place => Mark(place.Path, place.Factor)))
            {
                return (
                    $"{name} is not a plain value of its own.",
                    "Name a number that no anchor shares; for a curve, give factors."
                );
            }
        }

        return null;
    }

    /// <summary>
    /// A SWMM model does not change with the network's keys. Where those are fitted, the network's own sewer is
    /// simulated in its place. True if that is a change.
    /// </summary>
    public bool SetModelAside()
    {
        string[] enabled = [Model, "enabled"];
        if (
            !scenario.KeysAt([Model]).Any()
            || scenario.TextAt(enabled) == "false"
            || parameters.Exists(parameter => parameter.Key.StartsWith($"{Model}.", StringComparison.Ordinal))
        )
        {
            return false;
        }

        YamlEditor unfitted = new(Original);
        unfitted.TrySet(enabled, "false");
        Original = unfitted.File;
        return scenario.TrySet(enabled, "false");
    }

    /// <summary>The scenario's file with these values, which reads its network and sites with them too.</summary>
    public SourceFile Fill(IReadOnlyList<double> values) =>
        Filled(scenario.File, values).WithCompanions(parts.Select(part => Filled(part.Text.File, values)));

    /// <summary>The files of a fitted scenario, itself last. Only files that hold a fitted value are copied.</summary>
    /// <exception cref="InputException">The path is not beside the scenario, or is the scenario.</exception>
    public IReadOnlyList<(string Path, string Text)> Files(IReadOnlyList<double> values, string outPath)
    {
        if (
            File.Exists(Original.Name)
            && (
                Path.GetDirectoryName(Path.GetFullPath(outPath))
                    != Path.GetDirectoryName(Path.GetFullPath(Original.Name))
                || Path.GetFullPath(outPath) == Path.GetFullPath(Original.Name)
            )
        )
        {
            throw new InputException(
                new Place("--out"),
                "The fitted scenario must be a new file beside the one that it comes from, whose paths it keeps.",
                $"Choose a name in the folder of {Original.Name}."
            );
        }

        YamlEditor fitted = new(Filled(scenario.File, values));
        List<(string, string)> files = [];
        foreach ((string[] namedAt, YamlEditor text) in parts.Where(part => Slot().IsMatch(part.Text.File.Text)))
        {
            string old = scenario.TextAt(namedAt) ?? "";
            string name =
                old[..^Path.GetFileName(old).Length]
                + $"{Path.GetFileNameWithoutExtension(outPath)}.{Path.GetFileName(old)}";
            fitted.TrySet(namedAt, $"'{name.Replace("'", "''", StringComparison.Ordinal)}'");
            files.Add((Path.Combine(Original.Folder, name), Filled(text.File, values).Text));
        }

        return [.. files, (outPath, fitted.File.Text)];
    }

    [GeneratedRegex(@"fitted-slot-(\d+)-here")]
    private static partial Regex Slot();

    private SourceFile Filled(SourceFile file, IReadOnlyList<double> values) =>
        file.WithText(
            Slot()
                .Replace(file.Text, found =>
                {
                    (int parameter, double factor) = slots[
                        int.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture)
                    ];
                    return double.Parse(
                            (values[parameter] * factor).ToString("G5", CultureInfo.InvariantCulture),
                            CultureInfo.InvariantCulture
                        )
                        .ToString("0.###############", CultureInfo.InvariantCulture);
                })
        );

    // An id may hold dots, so the keys that are there decide where a key is cut.
    private IEnumerable<string[]> Expand(string[] path, string rest)
    {
        if (rest.Length == 0)
            return [path];
        string first = KeysAt(path)
            .Where(key => rest == key || rest.StartsWith($"{key}.", StringComparison.Ordinal))
            .MaxBy(key => key.Length)
            ?? rest.Split('.')[0];
        string after = rest[Math.Min(first.Length + 1, rest.Length)..];
        IEnumerable<string> keys =
            first == "*" ? KeysAt(path)
            : Core.Identifier.IsValid(first) && path.Length < 20 ? [first]
            : [];
        return keys.ToArray().SelectMany(key => Expand([.. path, key], after));
    }

    /// <summary>Where a key is written, and then where its default comes from.</summary>
    private IEnumerable<(YamlEditor Text, string[] Path)> Sources(string[] path) =>
        path is [Network, .. var rest] && parts.Find(part => part.NamedAt is [Network]).Text is { } own ? [(own, rest)]
        : basis is null ? [(scenario, path)]
        : [(scenario, path), (basis, path)];

    private IEnumerable<string> KeysAt(string[] path) =>
        Sources(path).SelectMany(source => source.Text.KeysAt(source.Path)).Distinct();

    private double? NumberAt(string[] path) =>
        Sources(path).Select(source => source.Text.NumberAt(source.Path)).FirstOrDefault(number => number is not null);

    private bool IsCurve(string[] path) =>
        path is [.., "curve"] && Sources(path).First() is var (text, at) && text.KeysAt(at).Any();

    private bool IsMarked(string[] path) =>
        Sources(path).First() is var (text, at)
        && Slot().IsMatch(text.TextAt(IsCurve(path) ? [.. at, "1", "2"] : at) ?? "");

    private bool Mark(string[] path, double factor)
    {
        string slot = $"fitted-slot-{slots.Count}-here";
        slots.Add((parameters.Count - 1, factor));

        // Site files repeat their tank and the one below it, and a controller should know them as they were found to
        // be.
        if (path is [Network, "tanks", var id, .. var key])
        {
            foreach ((string[] namedAt, YamlEditor site) in parts)
            {
                string? section =
                    namedAt is ["sites", var own, _] && own == id ? "tank"
                    : site.TextAt(["downstream", "id"]) == id ? "downstream"
                    : null;
                if (section is not null && site.TextAt([section, .. key]) is not null)
                    site.TrySet([section, .. key], slot);
            }
        }

        (YamlEditor text, string[] at) = Sources(path).First();
        return text.TrySet(at, slot) && text.CountOf(slot) == 1;
    }
}
