using System.Net;
using System.Net.Sockets;
using TankEdge.Core.Field;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.FieldIo.Modbus;
using TankEdge.Files.Yaml;

namespace TankEdge.Hosting.Scada;

/// <summary>Reads the Modbus server's section of a site file or a network file.</summary>
public static class ScadaSection
{
    public const string Key = "modbusServer";

    private const string About = "A Modbus TCP server for a SCADA or an outstation. Without this there is none.";
    private const int EdgePort = 1502;
    private const int CoordinatorPort = 1503;

    /// <summary>Null if the site has no server.</summary>
    public static ScadaSettings? ReadOfSite(YamlMap site, string tankId, Tank tank, IEnumerable<OwnPoint> ownPoints)
    {
        YamlMap map = site.Section(Key, About);
        OwnPoint[] points = [.. ownPoints];
        var numbers = ReadNumbers(map, "points", "point", Addresses.PointNumberMax, points.Select(point => point.Name));
        ScadaTank shown = new(
            tankId,
            Number: 0,
            ReadOutlets(map, tank),
            [.. points.Join(numbers, point => point.Name, entry => entry.Id, (point, entry) => (point, entry.Number))]
        );
        return Read(map, EdgePort, [shown]);
    }

    /// <summary>Null if the coordinator has no server.</summary>
    public static ScadaSettings? ReadOfNetwork(YamlMap file, Network network)
    {
        YamlMap map = file.Section(Key, About);
        List<ScadaTank> tanks = [];
        IEnumerable<string> ids = network.Tanks.Select(node => node.Id);
        foreach (
            (string id, int number, YamlMap entry) in ReadNumbers(map, "tanks", "tank", Addresses.TankNumberMax, ids)
        )
        {
            Tank? tank = network.IndexOf(id) is >= 0 and var index ? network.Nodes[index].Tank : null;
            ScadaTank shown = new(id, number, ReadOutlets(entry, tank), ReadPointsOfEdge(entry));
            if (tank is not null)
                tanks.Add(shown);
        }

        return Read(map, CoordinatorPort, tanks);
    }

    private static ScadaSettings? Read(YamlMap map, int port, IReadOnlyList<ScadaTank> tanks)
    {
        IPEndPoint usual = new(IPAddress.Loopback, port);
        IPEndPoint listen = LinkSections.ReadListen(map, "Where it listens", usual, authenticates: true, "");
        List<ScadaClient> clients = ReadClients(map);
        if (IPAddress.IsLoopback(listen.Address) && clients.Exists(one => !IPAddress.IsLoopback(one.Range.BaseAddress)))
            map.Warn("listen", "Clients on other machines cannot reach this address.", $"Write 0.0.0.0:{listen.Port}.");
        return map.IsPresent ? new ScadaSettings(listen, clients, tanks) : null;
    }

    private static List<ScadaClient> ReadClients(YamlMap server)
    {
        List<ScadaClient> clients = [];
        var entries = server.NamedSections("clients", "Who may connect, under names of your choice.", required: true);
        foreach ((_, YamlMap map) in entries)
        {
            string address = map.Text("address", "An IP address, or a range such as 10.1.0.0/24.");
            bool mayWrite = map.Flag("write", "True lets it set manual control and acknowledge alarms.");
            PartOrder order = map.Choice("wordOrder", "Which half of a 32-bit value comes first.", PartOrder.HighFirst);
            if (ParseRange(address) is not { } range)
            {
                map.Refuse(
                    "address",
                    $"{Problem.Quote(address)} is neither an IP address nor the start of a range.",
                    "Write it as 10.1.0.5, or as 10.1.0.0/24. Host names are not looked up."
                );
            }
            else if (range.PrefixLength == 0)
            {
                map.Refuse("address", "This lets everyone in, and Modbus has no password.", "Name a narrower range.");
            }
            else if (clients.Exists(other => other.Range == range))
            {
                map.Refuse("address", "Another client has this address.", "Keep one of the two.");
            }
            else
            {
                clients.Add(new ScadaClient(range, mayWrite, order));
            }
        }

        if (entries.Count == 0 && server.Has("clients"))
            server.Refuse("clients", "Nobody may connect.", "Add one, such as 'scada: {address: 10.1.0.5}'.");
        return clients;
    }

    private static IPNetwork? ParseRange(string text)
    {
        string first = text.Split('/')[0];
        if (!IPAddress.TryParse(first, out IPAddress? address))
            return null;

        // The parser also takes 10.1 and the octal 010.0.0.1, which are not the addresses that they seem to be.
        bool isV4 = address.AddressFamily == AddressFamily.InterNetwork;
        if (isV4 ? address.ToString() != first : address.IsIPv4MappedToIPv6 || first.AsSpan().ContainsAny('%', '['))
            return null;
        string whole = first == text ? $"{text}/{(isV4 ? 32 : 128)}" : text;
        return IPNetwork.TryParse(whole, out IPNetwork range) && range.BaseAddress.Equals(address) ? range : null;
    }

    private static (string, int)[] ReadOutlets(YamlMap map, Tank? tank)
    {
        string[] ids = [.. tank?.Outlet.Parts.Select(part => part.Id) ?? []];
        return
        [
            .. ReadNumbers(map, "outlets", "outlet", Addresses.OutletNumberMax, ids)
                .Where(entry => ids.Contains(entry.Id))
                .Select(entry => (entry.Id, entry.Number)),
        ];
    }

    // A network file does not know a site's own points, so the entry also says what the map is to print.
    private static (OwnPoint, int)[] ReadPointsOfEdge(YamlMap tank) =>
        [
            .. from entry in ReadNumbers(tank, "points", "point", Addresses.PointNumberMax, [])
            let title = entry.Map.OptionalText("title", "For the printed map. By default, its name.")
            let unit = entry.Map.OptionalText("unit", "For the printed map: its unit, as in the site file.")
            select (new OwnPoint(entry.Id) { Title = title ?? entry.Id, Unit = unit ?? "" }, entry.Number),
        ];

    /// <summary>An entry for something that is gone is no fault: it keeps the number from being used again.</summary>
    /// <param name="needed">The ids that must have a number.</param>
    private static List<(string Id, int Number, YamlMap Map)> ReadNumbers(
        YamlMap parent,
        string key,
        string noun,
        int numberMax,
        IEnumerable<string> needed
    )
    {
        List<(string Id, int Number, YamlMap Map)> entries = [];
        Dictionary<int, string> holders = [];
        foreach ((string id, YamlMap map) in parent.NamedSections(key, $"The number of each {noun}, by its name."))
        {
            int number = map.WholeNumber(
                "number",
                new Limits(1, numberMax),
                "It gives the addresses. Never change it."
            );
            if (map.AreSound("number") && !holders.TryAdd(number, id))
                map.Refuse("number", $"{Problem.Quote(holders[number])} has this number.", "Give each its own.");
            entries.Add((id, number, map));
        }

        string[] lacking = parent.IsPresent ? [.. needed.Except(entries.Select(entry => entry.Id))] : [];
        if (lacking.Length > 0)
        {
            int free = Enumerable.Range(1, numberMax).FirstOrDefault(number => !holders.ContainsKey(number));
            parent.Refuse(
                key,
                $"The {noun} "
                    + $"{Problem.Quote(lacking[0])}{(lacking.Length > 1 ? $", like {lacking.Length - 1} more," : "")} "
                    + "has no number, so its addresses would move when the file changes.",
                free == 0
                    ? $"All {numberMax} numbers are taken. Give it that of one which is gone."
                    : $"Add '{lacking[0]}: {{number: {free}}}' under '{key}' here."
            );
        }

        return entries;
    }
}
