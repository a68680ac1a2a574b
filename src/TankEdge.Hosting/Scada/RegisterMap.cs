using TankEdge.FieldIo.Modbus;

namespace TankEdge.Hosting.Scada;

/// <summary>The registers of one tank, or with a null <paramref name="TankId"/> of the coordinator itself.</summary>
internal sealed record MapBlock(
    int Unit,
    int Start,
    string? TankId,
    IReadOnlyList<MapEntry> Entries,
    IReadOnlyList<CommandPlace> Commands
);

/// <summary>Where the command registers of a tank or an outlet lie.</summary>
/// <param name="OutletId">Null is for the whole tank.</param>
internal sealed record CommandPlace(int Unit, int Start, string TankId, string? OutletId);

/// <summary>All of one server's blocks. Registers are worked out when they are read, not in the cycle.</summary>
internal sealed class RegisterMap
{
    private readonly Dictionary<(int Unit, int Start), MapBlock> blocks = [];
    private readonly bool isOfEdge;

    public RegisterMap(ScadaSettings settings)
    {
        Settings = settings;
        isOfEdge = settings.Tanks is [{ Number: 0 }];
        MapEntry[] ofCoordinator = isOfEdge ? [] : [.. MapEntries.OfCoordinator()];
        foreach (MapBlock block in settings.Tanks.Select(BlockOf))
        {
            blocks[(block.Unit, block.Start)] = block;
            foreach (int unit in (int[])[1, block.Unit])
                blocks.TryAdd((unit, 0), new MapBlock(unit, 0, null, ofCoordinator, []));
        }
    }

    public ScadaSettings Settings { get; }

    /// <summary>In order. The coordinator's own block answers in every unit, but is listed only in the first.</summary>
    public IEnumerable<MapBlock> Blocks =>
        blocks
            .Values.Where(block => block.TankId is not null || block.Unit == 1)
            .OrderBy(block => (block.Unit, block.Start));

    /// <summary>The unit under which the map lists what a client asks for, or null if no tank is there.</summary>
    public int? UnitMeantBy(byte asked)
    {
        int unit = isOfEdge ? 1 : Addresses.UnitMeantBy(asked);
        return blocks.ContainsKey((unit, 0)) ? unit : null;
    }

    public MapBlock? BlockAt(int unit, int address) =>
        blocks.GetValueOrDefault((unit, address - (address % Addresses.BlockLength)));

    /// <summary>The blocks that a request reaches into. No request is as long as a block.</summary>
    public IEnumerable<MapBlock> BlocksIn(int unit, int start, int count) =>
        ((MapBlock?[])[BlockAt(unit, start), BlockAt(unit, start + count - 1)])
            .OfType<MapBlock>()
            .DistinctBy(block => block.Start);

    /// <summary>The command registers are left unknown, since each client has its own.</summary>
    public RegisterWindow Read(int unit, int start, int count, CycleView cycle, PartOrder wordOrder)
    {
        RegisterWindow window = new(start, count);
        foreach (MapBlock block in BlocksIn(unit, start, count))
        {
            CycleView view = block.TankId is null ? cycle : cycle.Of(block.TankId);
            foreach (MapEntry entry in block.Entries)
            {
                RegisterFormat format = new(entry.Type, wordOrder);
                int address = block.Start + entry.Offset;
                if (window.Overlaps(address, format.Words) && entry.Read(view) is { } value)
                    window.Put(address, format.Encode(value));
            }
        }

        return window;
    }

    private MapBlock BlockOf(ScadaTank tank)
    {
        int unit = Addresses.UnitOf(tank.Number);
        int start = Addresses.StartOf(tank.Number);
        MapEntry[] own =
        [
            .. isOfEdge ? (MapEntry[])[MapEntries.Troubles] : [],
            .. tank.Outlets.SelectMany(outlet => MapEntries.OfOutlet(outlet.Id, outlet.Number)),
            .. tank.Points.SelectMany(point => MapEntries.OfPoint(point.Point, point.Number)),
        ];
        CommandPlace[] commands =
        [
            new(unit, start + Addresses.OfCommand(0), tank.Id, null),
            .. tank.Outlets.Select(outlet => new CommandPlace(
                unit,
                start + Addresses.OfCommand(outlet.Number),
                tank.Id,
                outlet.Id
            )),
        ];
        return new MapBlock(
            unit,
            start,
            tank.Id,
            own.Length == 0 ? MapEntries.OfEveryTank : [.. MapEntries.OfEveryTank, .. own],
            Settings.HasWriters ? commands : []
        );
    }
}
