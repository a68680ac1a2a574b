using System.Globalization;

namespace TankEdge.Swmm.Inp;

/// <summary>Reads [RDII] and the unit hydrographs that it names.</summary>
internal sealed class SewershedReader(InpModel model)
{
    private static readonly string[] Responses = ["SHORT", "MEDIUM", "LONG"];

    private static readonly string[] Months =
    [
        .. CultureInfo
            .InvariantCulture.DateTimeFormat.AbbreviatedMonthNames[..12]
            .Select(name => name.ToUpperInvariant()),
        "ALL",
    ];

    private readonly NameTable<List<InpRow>> groups = model.File.Grouped("HYDROGRAPH", "unit hydrograph");
    private readonly Dictionary<List<InpRow>, UnitHydrographs> known = [];

    public void Read()
    {
        OrderedDictionary<Node, Sewershed> lastByNode = [];
        model.ForEach("RDII", row =>
        {
            Node node = model.Nodes.NamedBy(row, 0);
            List<InpRow> rows = groups.NamedBy(row, 1);
            lastByNode[node] = new Sewershed(
                node,
                row.NotNegative(2, "area") * model.Units.LandM2,
                known.GetValueOrDefault(rows) ?? (known[rows] = ReadGroup(rows))
            );
        });
        model.Loads.Sewersheds.AddRange(lastByNode.Values);
    }

    private UnitHydrographs ReadGroup(List<InpRow> rows)
    {
        UnitTriangle[][] triangles = [.. Responses.Select(_ => new UnitTriangle[12])];
        foreach (InpRow row in rows.Where(row => row.Words.Length != 2))
        {
            int month = row.Choice(1, "month", Months);
            Range months = month == 12 ? .. : month..(month + 1);
            int named = Array.FindIndex(Responses, name => row.Says(2, name));
            if (named >= 0)
            {
                triangles[named].AsSpan(months).Fill(ReadTriangle(row, 3, 6));
                continue;
            }

            // An older form has all three responses in one line, and one abstraction for them.
            for (int response = 0; response < Responses.Length; response++)
                triangles[response].AsSpan(months).Fill(ReadTriangle(row, 2 + (3 * response), 11));
        }

        InpRow gauged = rows.FindLast(row => row.Words.Length == 2)
            ?? throw rows[0].Refuse("It names no rain gauge.", "Add a line with its name and the gauge's.");
        return new UnitHydrographs(model.Gauges.NamedBy(gauged, 1), triangles);
    }

    private UnitTriangle ReadTriangle(InpRow row, int shapeAt, int abstractionAt)
    {
        double depthM = model.Units.RainMm / 1000;
        double peakS = row.NotNegative(shapeAt + 1, "time to peak") * 3600;
        return new UnitTriangle(
            row.NotNegative(shapeAt, "share of the rain"),
            Math.Floor(peakS),
            Math.Floor(peakS * (1 + row.NotNegative(shapeAt + 2, "ratio of recession"))),
            row.Number(abstractionAt, "abstraction", 0) * depthM,
            row.Number(abstractionAt + 1, "recovery", 0) * depthM / 86400,
            row.Number(abstractionAt + 2, "initial abstraction", 0) * depthM
        );
    }
}
