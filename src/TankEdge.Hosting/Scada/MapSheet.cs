using TankEdge.Core;
using TankEdge.Files.Tables;

namespace TankEdge.Hosting.Scada;

/// <summary>Prints a Modbus server's map as CSV, from the same rows that the server reads.</summary>
public static class MapSheet
{
    public static void Write(ScadaSettings settings, TextWriter output)
    {
        using SheetWriter sheet = new(output, "unitId,address,reference,type,access,tank,name,unit,meaning");
        foreach (MapBlock block in new RegisterMap(settings).Blocks)
        {
            IEnumerable<MapEntry> commands = block.Commands.SelectMany(place =>
                CommandRegisters.Entries(place.Start - block.Start, place.OutletId)
            );
            foreach (MapEntry entry in block.Entries.Concat(commands).OrderBy(entry => entry.Offset))
            {
                int address = block.Start + entry.Offset;
                sheet.Row(
                    block.Unit,
                    address,
                    ReferenceOf(address),
                    Names.Of(entry.Type),
                    entry.IsWritable ? "write" : "read",
                    block.TankId,
                    entry.Name,
                    entry.Unit,
                    entry.Meaning
                );
            }
        }
    }

    // Five digits end at 49999. Beyond that, manuals write six.
    private static int ReferenceOf(int address) => address + (address < 9999 ? 40_001 : 400_001);
}
