using TankEdge.Core.Problems;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace TankEdge.Files.Yaml;

/// <summary>
/// Turns YAML text into nodes with positions, refusing duplicate keys and runaway nesting or aliases.
/// </summary>
internal sealed class YamlTreeReader(SourceFile file, ProblemList problems)
{
    public const int DepthMax = 32;
    public const int NodesMax = 1_000_000;

    // Text pasted from a web page or a PDF has no-break spaces where it shows spaces.
    private readonly Parser parser = new(new StringReader(file.Text.Replace('\u00A0', ' ')));
    private readonly Dictionary<AnchorName, YamlNode> anchors = [];

    /// <exception cref="InputException">The text is not YAML, or is beyond a limit.</exception>
    public MapNode Read()
    {
        try
        {
            parser.Consume<StreamStart>();
            YamlNode? root = ReadDocument();
            while (ReadDocument() is { } extra)
            {
                if (extra is not ScalarNode { IsNull: true })
                    problems.Error(extra.Place, "A second document starts here.", "Remove the '---' above it.");
            }

            return root as MapNode
                ?? throw new InputException(
                    new Place(file.Name, 1),
                    "The file holds no settings.",
                    "Write them as 'key: value' lines."
                );
        }
        catch (YamlException error)
        {
            throw Malformed(PlaceOf(error.Start), error.Message);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or EndOfStreamException)
        {
            // The scanner reports some unclosed brackets and bad escapes this way, without a position.
            throw Malformed(PlaceOf(parser.Current?.End ?? Mark.Empty), "It cannot be read beyond this point.");
        }
    }

    private InputException Malformed(Place place, string why)
    {
        int tabbed = Array.FindIndex(file.Text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t')) + 1;
        if (tabbed > 0 && (Math.Abs(tabbed - place.Line) <= 1 || why.Contains(" tab", StringComparison.Ordinal)))
        {
            problems.Error(new Place(file.Name, tabbed), "This line is indented with a tab.", "Indent with spaces.");
        }
        else if (file.Text.Split('\n').ElementAtOrDefault(place.Line - 1) is ['`', '`', '`', ..])
        {
            problems.Error(place, "This is a code fence, which is no part of the settings.", "Remove the ``` lines.");
        }
        else if (why.Contains("cannot start any token", StringComparison.Ordinal))
        {
            problems.Error(
                place,
                "This is not valid YAML: no value may start with this sign.",
                "Put the value in quotes."
            );
        }
        else
        {
            problems.Error(place, $"This is not valid YAML. {why}", "Check the indentation, brackets and quotes.");
        }
        return new InputException(problems.All);
    }

    private YamlNode? ReadDocument()
    {
        if (!parser.TryConsume<DocumentStart>(out _))
            return null;
        YamlNode root = ReadNode(1);
        parser.Consume<DocumentEnd>();
        return root;
    }

    private YamlNode ReadNode(int depth)
    {
        ParsingEvent start = parser.Consume<ParsingEvent>();
        Place place = PlaceOf(start.Start);
        if (depth > DepthMax)
            throw new InputException(place, $"The file nests more than {DepthMax} levels deep.", "Flatten it.");
        YamlNode node = start switch
        {
            AnchorAlias alias => anchors.GetValueOrDefault(alias.Value)
                ?? throw new InputException(
                    place,
                    $"The alias {Problem.Quote(alias.Value.Value)} has no anchor above it.",
                    "Define it first."
                ),
            Scalar scalar => new ScalarNode(
                place,
                scalar.Value,
                scalar is { Style: ScalarStyle.Plain, Value: "" or "~" or "null" },
                scalar.Style is ScalarStyle.Literal
            ),
            SequenceStart => ReadList(place, depth),
            _ => ReadMap(place, depth),
        };
        if (node.Size > NodesMax)
            throw new InputException(place, $"With its aliases the file has over {NodesMax} values.", "Use fewer.");
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
            anchors[anchored.Anchor] = node;
        return node;
    }

    private ListNode ReadList(Place place, int depth)
    {
        List<YamlNode> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
            items.Add(ReadNode(depth + 1));
        return new ListNode(place, items) { Size = 1 + items.Sum(item => item.Size) };
    }

    private MapNode ReadMap(Place place, int depth)
    {
        OrderedDictionary<string, (Place KeyPlace, YamlNode Value)> entries = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            YamlNode key = ReadNode(depth + 1);
            YamlNode value = ReadNode(depth + 1);
            if (key is not ScalarNode { Text: var name })
            {
                problems.Error(key.Place, "A key must be a word.", "Check the brackets and the indentation.");
            }
            else if (!entries.TryAdd(name, (key.Place, value)))
            {
                problems.Error(
                    key.Place,
                    $"Duplicate key {Problem.Quote(name)}; it also stands on line {entries[name].KeyPlace.Line}.",
                    "Keep one of them."
                );
            }
        }

        MapNode map = new(place, entries) { Size = 1 + entries.Values.Sum(entry => entry.Value.Size) };
        return entries.GetValueOrDefault("<<").Value is MapNode merged && entries.Remove("<<") ? map.Over(merged) : map;
    }

    private Place PlaceOf(Mark mark) => new(file.Name, (int)mark.Line, (int)mark.Column);
}
