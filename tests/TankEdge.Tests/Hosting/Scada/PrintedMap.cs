using System.Globalization;
using CsvHelper;
using TankEdge.Core;
using TankEdge.FieldIo.Modbus;
using TankEdge.Hosting.Scada;

namespace TankEdge.Tests.Hosting.Scada;

internal sealed record MapRow(
    byte UnitId,
    ushort Address,
    int Reference,
    RegisterType Type,
    string Unit,
    string Meaning
);

/// <summary>A map as a user gets it. Its rows are found by <c>TANK/NAME</c>.</summary>
internal sealed class PrintedMap
{
    public PrintedMap(string text)
    {
        using CsvReader csv = CsvReader.FromText(text);
        while (csv.Read())
        {
            MapRow row = new(
                byte.Parse(csv.GetString("unitId"), CultureInfo.InvariantCulture),
                ushort.Parse(csv.GetString("address"), CultureInfo.InvariantCulture),
                int.Parse(csv.GetString("reference"), CultureInfo.InvariantCulture),
                Enum.Parse<RegisterType>(csv.GetString("type"), ignoreCase: true),
                csv.GetString("unit"),
                csv.GetString("meaning")
            );
            Rows.Add($"{csv.GetString("tank")}/{csv.GetString("name")}", row);
        }
    }

    public Dictionary<string, MapRow> Rows { get; } = [];

    public IEnumerable<string> Places =>
        Rows.Select(row => $"{row.Value.UnitId} {row.Value.Address} {Names.Of(row.Value.Type)} {row.Key}");

    public MapRow this[string name] => Rows[name];

    public static PrintedMap Of(ScadaSettings? settings)
    {
        using StringWriter text = new();
        MapSheet.Write(settings!, text);
        return new PrintedMap(text.ToString());
    }
}
