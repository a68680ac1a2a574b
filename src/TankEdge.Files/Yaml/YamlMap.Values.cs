using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Core;
using TankEdge.Core.Problems;

namespace TankEdge.Files.Yaml;

// Reads of plain values. In each, `about` is a sentence for the user, and a read without a default is required.
public sealed partial class YamlMap
{
    public double Number(string key, Limits limits, string about, double? byDefault = null) =>
        AskNumber(
            new KeySpec(key, KeyType.Number, about)
            {
                Limits = limits,
                IsRequired = byDefault is null,
                Default = byDefault,
            }
        )
        ?? byDefault
        ?? Math.Clamp(1, limits.Min, limits.Max);

    public double? OptionalNumber(string key, Limits limits, string about) =>
        AskNumber(new KeySpec(key, KeyType.Number, about) { Limits = limits });

    public int WholeNumber(string key, Limits limits, string about, int? byDefault = null) =>
        (int)(
            AskNumber(
                new KeySpec(key, KeyType.Integer, about)
                {
                    Limits = limits,
                    IsRequired = byDefault is null,
                    Default = byDefault,
                }
            )
            ?? byDefault
            ?? limits.Min
        );

    public int? OptionalWholeNumber(string key, Limits limits, string about) =>
        (int?)AskNumber(new KeySpec(key, KeyType.Integer, about) { Limits = limits });

    public bool Flag(string key, string about, bool byDefault = false)
    {
        string? text = AskText(new KeySpec(key, KeyType.Flag, about) { Default = byDefault });
        switch (text?.ToUpperInvariant())
        {
            case "TRUE" or "YES" or "ON":
                return true;
            case "FALSE" or "NO" or "OFF":
                return false;
            case not null:
                Refuse(key, $"{Problem.Quote(text)} is neither true nor false.", "Write true or false.");
                break;
        }

        return byDefault;
    }

    public string Text(string key, string about, string? byDefault = null) =>
        AskText(new KeySpec(key, KeyType.Text, about) { IsRequired = byDefault is null, Default = byDefault })
        ?? byDefault
        ?? "";

    public string? OptionalText(string key, string about) => AskText(new KeySpec(key, KeyType.Text, about));

    /// <summary>A list of words, written as a list or as text with spaces or commas between.</summary>
    public string[] Words(string key, string about) =>
        [.. Texts(key, about).SelectMany(text => text.Split([' ', ',', '\n'], StringSplitOptions.RemoveEmptyEntries))];

    /// <summary>A list of texts, or a single one.</summary>
    public string[] Texts(string key, string about)
    {
        YamlNode? value = Ask(new KeySpec(key, KeyType.Words, about));
        List<YamlNode> items = value is null ? [] : (value as ListNode)?.Items ?? [value];
        if (!items.TrueForAll(item => item is ScalarNode))
            Refuse(key, "Expected a word, or a list of words.", about);
        return [.. items.OfType<ScalarNode>().Select(item => item.Text)];
    }

    /// <summary>Text that follows <see cref="Identifier.Rule"/>.</summary>
    public string Id(string key, string about, string? byDefault = null) => CheckId(key, Text(key, about, byDefault));

    public string? OptionalId(string key, string about) => OptionalText(key, about) is { } id ? CheckId(key, id) : null;

    /// <summary>A path, with a relative one taken from the folder of this file.</summary>
    public string? OptionalPath(string key, string about) =>
        OptionalText(key, about) is { } name ? Resolve(key, Path.Combine(document.File.Folder, name)) : null;

    /// <summary>
    /// Where a service keeps its data by default: under /var/lib for an installed file, or else beside the file.
    /// </summary>
    public string DataFolderFor(string id) =>
        Path.Combine(
            Path.TrimEndingDirectorySeparator(Path.GetFullPath(Path.Combine(document.File.Folder, ".")))
            == "/etc/tankedge"
                ? "/var/lib/tankedge"
                : Path.Combine(document.File.Folder, "data"),
            id
        );

    public T Choice<T>(string key, string about, T byDefault)
        where T : struct, Enum
    {
        KeySpec spec = new(key, KeyType.Text, about) { Choices = [.. Names.All<T>()], Default = Names.Of(byDefault) };
        if (AskText(spec) is not { } text)
            return byDefault;
        if (Names.TryParse(text, out T choice))
            return choice;
        Refuse(key, $"{Problem.Quote(text)} is not known.", Spelling.Suggest(text, spec.Choices));
        return byDefault;
    }

    /// <summary>Reads <c>kind</c> and <c>version</c>. False if the rest of the file is not for this reader.</summary>
    public bool Header(string kind, int newestVersion)
    {
        KeySpec spec = new("kind", KeyType.Text, $"Always '{kind}' in this file.")
        {
            IsRequired = true,
            Choices = [kind],
        };
        string? stated = AskText(spec);
        int version = WholeNumber("version", new Limits(1, 1e6), $"The format's version, now {newestVersion}.");
        if (stated is not null && stated != kind)
        {
            Refuse(
                "kind",
                $"A {kind} file is expected, not {Problem.Quote(stated)}.",
                "Name the right file, or correct this line."
            );
        }
        else if (version > newestVersion)
        {
            Refuse("version", $"This TankEdge reads {kind} files up to version {newestVersion}.", "Upgrade TankEdge.");
        }
        else
        {
            return true;
        }

        acceptsAnyKey = true;
        return false;
    }

    /// <summary>A list of numbers, or null if it is absent or faulty.</summary>
    public double[]? Numbers(string key, Limits limits, string about) =>
        Ask(new KeySpec(key, KeyType.Numbers, about) { Limits = limits }) is { } list
            ? ToNumbers(key, list, limits)
            : null;

    /// <summary>A list of pairs of numbers, or null if it is absent or faulty.</summary>
    public (double X, double Y)[]? Pairs(string key, Limits limits, string about)
    {
        if (Ask(new KeySpec(key, KeyType.Pairs, about) { Limits = limits }) is not { } value)
            return null;
        if (value is not ListNode list || !list.Items.TrueForAll(item => item is ListNode { Items.Count: 2 }))
        {
            Refuse(key, "Expected a list of pairs.", "Write it as [[1, 200], [2, 450]].");
            return null;
        }

        double[][] pairs = [.. list.Items.Select(item => ToNumbers(key, item, limits)).OfType<double[]>()];
        return AreSound(key) ? [.. pairs.Select(pair => (pair[0], pair[1]))] : null;
    }

    [GeneratedRegex(@"^([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*([\p{L}%].*)?$")]
    private static partial Regex NumberWithUnit();

    private string CheckId(string key, string id)
    {
        if (Has(key) && !Identifier.IsValid(id))
            Refuse(key, $"{Problem.Quote(id)} cannot be an id.", $"Use {Identifier.Rule}.");
        return id;
    }

    private string? AskText(KeySpec spec)
    {
        YamlNode? value = Ask(spec);
        if (value is not (null or ScalarNode))
            Refuse(spec.Name, "Expected a single value, not a list or a section.", spec.About);
        return (value as ScalarNode)?.Text;
    }

    private double? AskNumber(KeySpec spec)
    {
        double? number = AskText(spec) is { } text ? ToNumber(spec.Name, text, spec.Limits ?? Limits.Any) : null;
        if (spec.Type != KeyType.Integer || number is not { } whole || double.IsInteger(whole))
            return number;
        Refuse(spec.Name, "Expected a whole number.", "Remove the decimals.");
        return null;
    }

    private double[]? ToNumbers(string key, YamlNode value, Limits limits)
    {
        if (value is not ListNode list || !list.Items.TrueForAll(item => item is ScalarNode))
        {
            Refuse(key, "Expected a list of numbers.", "Write it as [1, 2, 3].");
            return null;
        }

        double[] numbers =
        [
            .. list.Items.Select(item => ToNumber(key, ((ScalarNode)item).Text, limits)).OfType<double>(),
        ];
        return AreSound(key) ? numbers : null;
    }

    private double? ToNumber(string key, string text, Limits limits)
    {
        Match match = NumberWithUnit().Match(text.Length <= 64 ? text.Trim() : "");
        string[] units = KeyUnits.Spellings(key);
        double number = match.Success
            ? double.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            : double.NaN;
        string wanted = units.Length > 0 ? $"a number in {units[0]}" : "a plain number";
        if (
            text.StartsWith("0x", StringComparison.Ordinal)
            && uint.TryParse(text.AsSpan(2), NumberStyles.AllowHexSpecifier, null, out uint hexadecimal)
        )
        {
            number = hexadecimal;
        }
        else if (!match.Success)
        {
            string hint = text.Contains(',', StringComparison.Ordinal) ? ", with a decimal point and no comma" : "";
            Refuse(key, $"{Problem.Quote(text)} is not a finite number.", $"Write {wanted}{hint}.");
        }
        else if (match.Groups[2].Success && !units.Contains(match.Groups[2].Value))
        {
            Refuse(key, $"{Problem.Quote(text)} has the wrong unit.", $"Convert it to {wanted}.");
        }

        if (!limits.Contains(number))
            Refuse(key, $"{Problem.Quote(text)} is out of range.", $"Write {wanted} {limits}.");
        return AreSound(key) ? number : null;
    }
}
