using TankEdge.Control;
using TankEdge.Control.Outlets;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;

namespace TankEdge.Simulation.Acceptance;

/// <summary>The tank that a sentence is about, and the outlet, sensor or alarm that it names there.</summary>
internal sealed class Target
{
    private readonly Sentence sentence;
    private readonly ControlSettings site;

    /// <exception cref="InputException">The tank lacks what the sentence speaks of.</exception>
    public Target(Sentence sentence, Slots said, ControlSettings site)
    {
        this.sentence = sentence;
        this.site = site;
        Outlet = FindOutlet(said);
        if ((said.Text("SENSOR") ?? said.Text("POINT")) is { } name)
            Point = FindPoint(name, said.Has("SENSOR"));
        if (said.Text("ALARM") is { } alarm)
            Alarms = FindAlarms(alarm);

        int pumps = Outlet?.Settings.Pumps?.Count ?? 0;
        bool isBeyond = said.Number("PUMP") < 1 || (said.Number("PUMP") ?? said.Number("COUNT")) > pumps;
        Require(!isBeyond, $"{TankId} has {pumps} pumps.", "They count from 1.");
        Require(!said.Has("panel") || site.Has(Input.PanelManual), $"{TankId} has no panelManual input.", "Wire it.");
        Require(
            !said.Has("oxygen") || site.Aeration is not null,
            $"{TankId} has no aeration.",
            "Name the plant's inlet."
        );
        Require(
            !said.Has("OUTLET") || !((string[])["level", "overflow", "oxygen", "down"]).Any(said.Has),
            "This is about the whole tank.",
            "Leave the outlet's name out."
        );
    }

    public string TankId => site.TankId;

    /// <summary>The one that is named, or the only one with the pumps or the valve that are spoken of.</summary>
    public SiteOutlet? Outlet { get; }

    public InputPoint? Point { get; }

    /// <summary>Those that the name can stand for: with several outlets, that of each unless one is named.</summary>
    public IReadOnlyList<(AlarmKind Kind, string? Subject)> Alarms { get; } = [];

    /// <summary>True if both name the same outlet or point, or neither does.</summary>
    public bool IsSameAs(Target? other) =>
        Point == other?.Point && (Point is not null || Outlet?.Owner == other?.Outlet?.Owner);

    /// <summary>The names that a script can use at any of the sites, by slot.</summary>
    public static Dictionary<string, string[]> NamesAt(IReadOnlyList<ControlSettings> sites)
    {
        OwnPoint[] points = [.. sites.SelectMany(site => site.OwnPoints).Select(own => own.Point)];
        // An own point may go by its name alone, unless the catalogue has that name too.
        string[] own = [.. points.SelectMany(point => (string[])[point.Name, $"{OwnPoint.Group}.{point.Name}"])];
        string[] outlets = [.. sites.SelectMany(site => site.Tank.Outlet.Parts).Select(part => part.Id).Distinct()];
        return new()
        {
            ["TANK"] = [.. sites.Select(site => site.TankId)],
            ["OUTLET"] = outlets,
            ["POINT"] = own,
            ["UNIT"] = [.. points.Select(point => point.Unit).OfType<string>().Where(unit => unit.Length > 0)],
            ["MODE"] = [.. Names.All<Mode>()],
            ["TROUBLE"] = [.. AlarmCatalogue.In(AlarmScopes.Coordinator).Select(Names.Of)],
            ["ALARM"] =
            [
                .. AlarmCatalogue.OfTank.Select(Names.Of),
                .. own,
                .. from id in outlets
                from kind in AlarmCatalogue.In(AlarmScopes.Outlet)
                select AlarmCatalogue.NameOf(kind, id),
            ],
            ["SENSOR"] =
            [
                .. own,
                .. InputPoint.All(0).Where(point => !point.IsContact).Select(point => point.ToString()),
                .. sites
                    .SelectMany(site => SensorsOf(site))
                    .Where(point => point is { IsOwn: false, Owner: not null })
                    .Select(point => $"{point}"),
            ],
        };
    }

    /// <exception cref="InputException">The alarm's name stands for that of several outlets.</exception>
    public (AlarmKind Kind, string? Subject) OneAlarm()
    {
        Require(Alarms.Count == 1, $"Each outlet of {TankId} has this alarm.", "Name the outlet after the tank.");
        return Alarms[0];
    }

    private static IEnumerable<InputPoint> SensorsOf(ControlSettings site) =>
        site.Signals.Select(signal => signal.Point).Where(point => !point.IsContact);

    private SiteOutlet? FindOutlet(Slots said)
    {
        SiteOutlet[] outlets = [.. site.AllOutlets()];
        if (said.Text("OUTLET") is { } id)
        {
            string[] ids = [.. site.Tank.Outlet.Parts.Select(part => part.Id)];
            string cure = ids.Length > 0 ? Spelling.Suggest(id, ids) : "Name another tank.";
            outlets = Array.FindAll(outlets, outlet =>
                id.Equals(outlet.Owner?.Name, StringComparison.OrdinalIgnoreCase)
            );
            Require(outlets.Length > 0, $"{TankId} has no outlet '{id}'.", cure);
        }

        string whose = said.Text("OUTLET") ?? TankId;
        if (said.Has("pump"))
        {
            outlets = Array.FindAll(outlets, outlet => outlet.Settings.Pumps is not null);
            Require(outlets.Length > 0, $"{whose} has no pumps.", "Name another tank.");
        }
        else if (said.Has("valve"))
        {
            outlets = Array.FindAll(outlets, outlet => outlet is { Settings.Pumps: null, Tank.Controlled: true });
            Require(outlets.Length > 0, $"{whose} has no controlled valve.", "Name another tank, or trip a pump.");
        }
        else if (!said.Has("OUTLET"))
        {
            return null;
        }

        Require(outlets.Length == 1, $"This fits several outlets of {TankId}.", "Name the outlet after the tank.");
        return outlets[0];
    }

    private InputPoint FindPoint(string name, bool isSensor)
    {
        InputPoint[] points = isSensor
            ? [.. SensorsOf(site)]
            : [.. site.Signals.Select(signal => signal.Point).Where(point => point.IsOwn)];
        string wanted = Outlet?.Owner is { } outlet ? $"{outlet.Name}.{name}" : name;
        int IndexOf(string full) =>
            Array.FindIndex(points, point => full.Equals($"{point}", StringComparison.OrdinalIgnoreCase));
        int found = IndexOf(wanted) is >= 0 and var exact ? exact : IndexOf($"{OwnPoint.Group}.{wanted}");
        Require(
            found >= 0,
            $"{TankId} has no {(isSensor ? "sensor" : "point")} '{wanted}'.",
            points.Length > 0 ? Spelling.Suggest("", points.Select(point => $"{point}")) : "Name another tank."
        );
        return points[found];
    }

    private (AlarmKind, string?)[] FindAlarms(string name)
    {
        (AlarmKind kind, string? subject) = AlarmCatalogue.Parse(name) ?? (AlarmKind.OwnPoint, name);
        IEnumerable<string?> subjects =
            kind == AlarmKind.OwnPoint
                ? site.OwnPoints.Where(own => own.Point.Alarm is not null).Select(own => own.Point.Name)
            : AlarmCatalogue.Of(kind).Scopes.HasFlag(AlarmScopes.Outlet)
                ? site.AllOutlets().Select(outlet => outlet.Owner?.Name)
            : [null];
        subject ??= Outlet?.Owner?.Name;
        (AlarmKind, string?)[] found =
        [
            .. subjects
                .Where(one => subject is null || subject.Equals(one, StringComparison.OrdinalIgnoreCase))
                .Select(one => (kind, one)),
        ];
        Require(
            found.Length > 0,
            $"{Outlet?.Owner?.Name ?? TankId} has no alarm '{name}'.",
            "Check the name, the tank and the outlet."
        );
        return found;
    }

    private void Require(bool holds, string cause, string cure)
    {
        if (!holds)
            throw new InputException(sentence.Place, cause, cure);
    }
}
