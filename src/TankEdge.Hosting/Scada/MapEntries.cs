using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.Hosting.Scada;

/// <summary>Derives the rows of the map from the catalogues.</summary>
internal static class MapEntries
{
    // It stays positive for a client that knows only signed registers.
    public const int LifeMax = short.MaxValue;

    private static readonly string Qualities = Legend<Quality>();
    private static readonly string Modes = Legend<Mode>();
    private static readonly string AlarmStates = Legend<AlarmState>();

    private static readonly AlarmState[] MostUrgentFirst =
    [
        AlarmState.Unacknowledged,
        AlarmState.Acknowledged,
        AlarmState.ReturnedUnacknowledged,
        AlarmState.Shelved,
        AlarmState.OutOfService,
        AlarmState.SuppressedByDesign,
    ];

    private static readonly MapEntry Life = new(
        Addresses.Life,
        "life",
        $"Rises with each cycle of this service, and starts again at 0 after {LifeMax}.",
        view => view.Life
    );

    /// <summary>In the block at address 0, on an edge as on a coordinator.</summary>
    public static MapEntry Troubles { get; } =
        new(Addresses.Troubles, "troubles", "How many troubles this service's status lists.", view =>
            view.IsRunning ? view.Status.Troubles.Count : null
        );

    /// <summary>The rows that every tank has, whatever its file says.</summary>
    public static IReadOnlyList<MapEntry> OfEveryTank { get; } =
    [
        Life,
        .. StateOfTank(),
        .. Value(Addresses.Rain, "rainTotalMm", "mm", "The rain since the edge started.", report => report.RainTotalMm),
        .. ReportedValues.OfTank.SelectMany(
            (value, place) => Value(Addresses.OfValue(place), "", value, value.ReadingOf)
        ),
        .. AlarmCatalogue.OfTank.Select(kind => Alarm(Addresses.Of(kind), new AlarmStatus(kind, default), _ => true)),
        .. PointCatalogue.Probes.SelectMany(Probe),
    ];

    public static IEnumerable<MapEntry> OfCoordinator() =>
        [Life, Troubles, .. AlarmCatalogue.In(AlarmScopes.Coordinator).Select(CoordinatorAlarm)];

    public static IEnumerable<MapEntry> OfOutlet(string id, int number) =>
        [
            new(Addresses.OfOutlet(number), $"outlets.{id}.mode", $"Who decides for the outlet: {Modes}.", view =>
                (int?)view.Report?.OutletOf(id)?.Mode
            ),
            .. ReportedValues.OfOutlet.SelectMany(
                (value, place) =>
                    Value(Addresses.OfOutletValue(number, place), $"outlets.{id}.", value, report =>
                        report.OutletOf(id) is { } outlet ? value.ReadingOf(outlet) : default
                    )
            ),
            .. from kind in AlarmCatalogue.In(AlarmScopes.Outlet)
            let alarm = new AlarmStatus(kind, default) { Subject = id }
            select Alarm(Addresses.OfOutletAlarm(number, kind), alarm, report => report.OutletOf(id) is not null),
        ];

    public static IEnumerable<MapEntry> OfPoint(OwnPoint point, int number)
    {
        OwnReading Find(TankReport report) => report.OwnPoints.FirstOrDefault(own => own.Point.Name == point.Name);
        int offset = Addresses.OfPoint(number);
        string meaning = point.IsContact ? $"{point.Title}: 1 on, 0 off." : $"{point.Title}.";
        AlarmStatus alarm = new(AlarmKind.OwnPoint, default) { Subject = point.Name };
        return
        [
            .. Value(offset, $"{OwnPoint.Group}.{point.Name}", point.Unit ?? "", meaning, report =>
                Find(report).Reading
            ),
            Alarm(offset + Addresses.PointAlarmStep, alarm, report => Find(report).Point is not null, point),
        ];
    }

    /// <summary>Each number of the enum, with its name.</summary>
    public static string Legend<T>()
        where T : struct, Enum =>
        string.Join(", ", Enum.GetValues<T>().Select(value => $"{value:D} {Names.Of(value)}"));

    public static bool AwaitsAcknowledgement(AlarmStatus alarm) =>
        alarm.State is AlarmState.Unacknowledged or AlarmState.ReturnedUnacknowledged;

    private static MapEntry[] StateOfTank() =>
        [
            new(Addresses.TankQuality, "quality", $"Of the tank's report as a whole: {Qualities}.", view =>
                (int)view.Quality
            ),
            new(Addresses.Linked, "linked", "1 while edge and coordinator hear each other.", view =>
                Bit(view.IsRunning ? view.Tank?.IsLinked : null)
            ),
            new(Addresses.Mode, "mode", $"Who decides: {Modes}.", view => (int?)view.Report?.Mode),
            new(Addresses.Spilling, "spilling", "1 while the tank spills. Unknown while the level is.", view =>
                Bit(view.Report is { LevelM.IsGood: true } report ? report.Spills.IsSpilling : null)
            ),
            new(Addresses.Shadow, "shadow", "1 if the edge decides but writes nothing.", view =>
                Bit(view.Report?.IsShadow)
            ),
            new(Addresses.Stuck, "stuck", "1 if a valve does not move, or an outlet is blocked.", view =>
                Bit(view.Report?.IsStuck)
            ),
            new(Addresses.ActiveAlarms, "activeAlarms", "How many alarms are raised, acknowledged or not.", view =>
                view.Report?.Alarms.Count(alarm => alarm.State is AlarmState.Unacknowledged or AlarmState.Acknowledged)
            ),
            new(
                Addresses.UnacknowledgedAlarms,
                "unacknowledgedAlarms",
                "How many alarms wait to be acknowledged.",
                view => view.Report?.Alarms.Count(AwaitsAcknowledgement)
            ),
        ];

    private static int? Bit(bool? isOn) => isOn is { } known ? (known ? 1 : 0) : null;

    private static MapEntry[] Probe(Input probe)
    {
        PointDefinition row = PointCatalogue.Of(probe);
        return Value(Addresses.Of(probe), $"probes.{row.NameWithUnit}", row.Unit, row.Meaning, report =>
            report.Probes.GetValueOrDefault(probe)
        );
    }

    private static MapEntry[] Value<T>(
        int offset,
        string prefix,
        ReportedValue<T> row,
        Func<TankReport, Reading> read
    ) => Value(offset, prefix + row.Name, row.Unit, row.Meaning, read, row.IsCount);

    private static MapEntry[] Value(
        int offset,
        string name,
        string unit,
        string meaning,
        Func<TankReport, Reading> read,
        bool isCount = false
    )
    {
        Reading Shown(CycleView view)
        {
            Reading reading = view.Report is { } report ? read(report) : Reading.Bad(view.Quality);
            bool fits =
                !reading.TryGet(out double value)
                || (isCount ? value is >= 0 and < uint.MaxValue : float.IsFinite((float)value));
            return fits ? reading : Reading.Bad(Quality.OutOfRange);
        }

        return
        [
            new(offset, name, meaning, view => Shown(view).OrNull())
            {
                Type = isCount ? RegisterType.Uint32 : RegisterType.Float32,
                Unit = unit,
            },
            new(offset + Addresses.QualityStep, $"{name}.quality", $"{Qualities}.", view => (int)Shown(view).Quality),
        ];
    }

    private static MapEntry Alarm(int offset, AlarmStatus alarm, Func<TankReport, bool> exists, OwnPoint? point = null)
    {
        MappedAlarm mapped = new(alarm.Kind, alarm.Subject);
        double? State(CycleView view) =>
            view.Report is { } report && exists(report)
                ? (int)
                    Array.Find(MostUrgentFirst, state =>
                        report.Alarms.Any(one => one.State == state && mapped.Covers(one))
                    )
                : null;
        AlarmDefinition row = AlarmCatalogue.Of(alarm, point is null ? [] : [point]);
        return new MapEntry(offset, $"alarms.{alarm.Name}", $"{Describe(row)} {AlarmStates}.", State)
        {
            Alarm = mapped,
        };
    }

    // Among a coordinator's troubles, each of its alarms starts with its name and a colon.
    private static MapEntry CoordinatorAlarm(AlarmKind kind)
    {
        string start = $"{Names.Of(kind)}:";
        string meaning = $"{Describe(AlarmCatalogue.Of(kind))} 1 while it stands.";
        return new MapEntry(Addresses.Of(kind), $"alarms.{Names.Of(kind)}", meaning, view =>
            Bit(
                view.IsRunning
                    ? view.Status.Troubles.Any(text => text.StartsWith(start, StringComparison.Ordinal))
                    : null
            )
        );
    }

    private static string Describe(AlarmDefinition alarm) => $"{alarm.Meaning} ({Names.Of(alarm.Priority)} priority).";
}
