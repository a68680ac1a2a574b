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
        using CsvReader csv = new(new StringReader(text), CultureInfo.InvariantCulture);
        csv.Read();
        csv.ReadHeader();
        while (csv.Read())
        {
            MapRow row = new(
                csv.GetField<byte>("unitId"),
                csv.GetField<ushort>("address"),
                csv.GetField<int>("reference"),
                Enum.Parse<RegisterType>(csv["type"]!, ignoreCase: true),
                csv["unit"]!,
                csv["meaning"]!
            );
            Rows.Add($"{csv["tank"]}/{csv["name"]}", row);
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
