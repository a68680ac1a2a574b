using TankEdge.Control.Signals;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Files.Yaml;
using static System.FormattableString;

namespace TankEdge.Edge.Sites;

/// <summary>Reads the points that a site declares for itself, apart from their scaling and wiring.</summary>
internal static class OwnPointSection
{
    private const string Key = OwnPoint.Group;

    private static readonly Limits Seconds = new(0, 86400);

    public static List<(OwnPointSettings Settings, InputPoint Input, YamlMap Map)> Read(YamlMap site)
    {
        List<(OwnPointSettings, InputPoint, YamlMap)> points = [];
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
        string about = "The site's own points by name, such as a door contact or a motor current.";
        foreach ((string name, YamlMap map) in site.NamedSections(Key, about))
        {
            if (points.Count == OwnPoint.CountMax)
            {
                site.Refuse(Key, $"A site has at most {OwnPoint.CountMax} points of its own.", "Remove some.");
                map.Abandon();
                continue;
            }

            if (Identifier.IsValid(name) && !Identifier.IsValidPart(name))
                map.RefuseSection("A point's name has no dot.", $"Use {Identifier.PartRule}.");
            else if (!names.Add(name))
                map.RefuseSection($"The name {Problem.Quote(name)} is taken, if case is ignored.", "Choose another.");

            OwnPointSettings settings = Read(name, map);
            Input kind = settings.Point.IsContact ? Input.OwnContact : Input.OwnValue;
            points.Add((settings, new InputPoint(kind) { Owner = new PointOwner(points.Count, name) }, map));
        }

        return points;
    }

    public static void WarnOfUnreachableLimit(YamlMap map, OwnPointSettings point, SignalSettings signal)
    {
        double? first = signal.Scaling.Loop?.At4mA;
        double? last = signal.Scaling.Loop?.At20mA;
        double?[] highest = [signal.Max, first > last ? first : last];
        double?[] lowest = [signal.Min, first > last ? last : first];
        if (point.Above >= highest.Min() || point.Below <= lowest.Max())
            map.Warn("alarm", "A limit lies beyond what the point can read.", "Correct the limit or the range.");
    }

    private static OwnPointSettings Read(string name, YamlMap map)
    {
        string? title = Line(map, "title", 60, "What operators see. By default, its name.");
        string? unit = Line(map, "unit", 16, "For a measured value: its unit, such as A or ppm, or '-' for none.");
        bool isContact = map.Flag("contact", "True for a point that is on or off.");
        if (isContact && map.Has("unit"))
            map.Refuse("unit", "A contact has no unit.", "Remove 'unit' or 'contact'.");
        else if (!isContact && !map.Has("unit") && map.AreSound("unit", "contact"))
            map.RefuseSection("It is not said what kind of point this is.", "Add its 'unit', or 'contact: true'.");

        OwnPoint point = new(name)
        {
            Title = title ?? name,
            Unit =
                isContact ? null
                : unit is null or "-" ? ""
                : unit,
        };
        return ReadAlarm(map.Section("alarm", "When the point raises an alarm. Without this it raises none."), point);
    }

    private static OwnPointSettings ReadAlarm(YamlMap map, OwnPoint point)
    {
        double? above = map.OptionalNumber("above", Limits.Any, "A higher value raises the alarm.");
        double? below = map.OptionalNumber("below", Limits.Any, "A lower value raises the alarm.");
        double band = map.Number("deadBand", Limits.NotNegative, "How far the value must return for it to end.", 0);
        bool whenOff = map.Flag("whenOff", "True if a contact raises the alarm while it is off, rather than on.");

        AlarmDefinition usual = AlarmCatalogue.Of(AlarmKind.OwnPoint);
        string meaning =
            point.IsContact ? $"{point.Title} is {(whenOff ? "off" : "on")}"
            : (below, above) is ({ } low, { } high)
                ? Invariant($"{point.Title} is outside {low} to {high} {point.Unit}")
            : Invariant($"{point.Title} is {(above is null ? "below" : "above")} {above ?? below} {point.Unit}");
        AlarmDefinition alarm = usual with
        {
            Priority = map.Choice("priority", "How urgent it is.", usual.Priority),
            OnS = map.Number("onS", Seconds, "How long the condition must last.", usual.OnS),
            OffS = map.Number("offS", Seconds, "How long it must be gone.", usual.OffS),
            Meaning = (Line(map, "text", 100, "What is wrong. By default, the limit.") ?? meaning).TrimEnd(' ', '.'),
            Advice = Line(map, "advice", 130, "What the operator should do.") ?? usual.Advice,
        };
        if (!map.IsPresent)
            return new OwnPointSettings(point);

        string[] misplaced = point.IsContact ? ["above", "below", "deadBand"] : ["whenOff"];
        foreach (string key in misplaced.Where(map.Has))
            map.Refuse(key, $"This has no meaning for a {(point.IsContact ? "contact" : "value")}.", "Remove it.");
        if (point.IsContact)
        {
            return new OwnPointSettings(point with { Alarm = alarm })
            {
                Above = whenOff ? null : 0.5,
                Below = whenOff ? 0.5 : null,
            };
        }

        if (!map.Has("above") && !map.Has("below"))
            map.RefuseSection("The alarm has no limit.", "Add 'above', 'below' or both.");
        else if (below >= above)
            map.Refuse("below", "It is not below 'above', so the alarm would always stand.", "Swap the two.");
        else if (below + band > above - band)
            map.Refuse("deadBand", "The alarm could never end.", "Give less than half of the span between the limits.");
        return new OwnPointSettings(point with { Alarm = alarm })
        {
            Above = above,
            Below = below,
            DeadBand = band,
        };
    }

    // The limits keep an alarm's text within what a record holds.
    private static string? Line(YamlMap map, string key, int lengthMax, string about)
    {
        string? text = map.OptionalText(key, about)?.Trim();
        if (text is not null && (text.Length == 0 || text.Length > lengthMax || text.Any(char.IsControl)))
            map.Refuse(key, $"It must be one line of 1 to {lengthMax} characters.", "Rewrite it.");
        return text;
    }
}
