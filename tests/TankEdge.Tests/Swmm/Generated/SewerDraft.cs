using System.Globalization;
using System.Text;

namespace TankEdge.Tests.Swmm.Generated;

/// <summary>A node of a generated sewer.</summary>
internal sealed record Spot(string Name, double FloorM, double DepthM)
{
    public override string ToString() => Name;
}

/// <summary>The text of a generated model, the units that it is written in, and the seeded choices.</summary>
internal sealed class SewerDraft
{
    private const double FootM = 0.3048;

    private readonly Random random;
    private readonly Dictionary<string, int> counts = [];
    private readonly double flowUnitM3s;

    // SWMM numbers elements as it meets them, so nodes must come before links, and links before their sections.
    private readonly OrderedDictionary<string, StringBuilder> sections = new(
        (
            "OPTIONS EVAPORATION RAINGAGES SUBCATCHMENTS SUBAREAS INFILTRATION JUNCTIONS OUTFALLS DIVIDERS STORAGE "
            + "CONDUITS PUMPS ORIFICES WEIRS OUTLETS XSECTIONS LOSSES CONTROLS INFLOWS DWF CURVES TIMESERIES PATTERNS"
        )
            .Split(' ')
            .Select(name => KeyValuePair.Create(name, new StringBuilder()))
    );

    public SewerDraft(int seed)
    {
        // Neighbouring seeds of Random begin alike, so the seed is scattered first.
        random = new Random(unchecked((int)((uint)seed * 2654435761u >> 1)));
        (string flowUnit, flowUnitM3s) = OneOf(
            ("LPS", 0.001),
            ("LPS", 0.001),
            ("CMS", 1),
            ("CMS", 1),
            ("MLD", 1 / 86.4),
            ("CFS", 0.0283168),
            ("CFS", 0.0283168),
            ("GPM", 6.30902e-5),
            ("MGD", 0.0438126)
        );
        IsUs = flowUnit is "CFS" or "GPM" or "MGD";
        IsDynamic = Chance(0.85);
        Add("OPTIONS", "FLOW_UNITS", flowUnit);
        Add("OPTIONS", "FLOW_ROUTING", IsDynamic ? "DYNWAVE" : "KINWAVE");
    }

    public bool IsUs { get; }

    public bool IsDynamic { get; }

    public double Length(double metres) => IsUs ? metres / FootM : metres;

    public double Area(double squareMetres) => Length(Length(squareMetres));

    public double Flow(double m3s) => m3s / flowUnitM3s;

    public double Rain(double mm) => IsUs ? mm / 25.4 : mm;

    public bool Chance(double share) => random.NextDouble() < share;

    public double Between(double least, double most) => least + ((most - least) * random.NextDouble());

    /// <summary>Evenly on a logarithmic scale.</summary>
    public double Around(double least, double most) => least * Math.Pow(most / least, random.NextDouble());

    public T OneOf<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    public string NewName(string prefix) => $"{prefix}{counts[prefix] = counts.GetValueOrDefault(prefix) + 1}";

    public void Add(string section, params object[] words) =>
        sections[section]
            .AppendJoin(
                ' ',
                words.Select(word =>
                    word is double number ? number.ToString("0.#####", CultureInfo.InvariantCulture) : word
                )
            )
            .Append('\n');

    /// <returns>The curve's name.</returns>
    public string AddCurve(string kind, params (double X, double Y)[] points)
    {
        string name = NewName("curve");
        Add("CURVES", [name, kind, .. points.SelectMany(point => new object[] { point.X, point.Y })]);
        return name;
    }

    /// <returns>The name of the series.</returns>
    public string AddSeries(params IEnumerable<(double Hours, double Value)> points)
    {
        string name = NewName("series");
        foreach ((double hours, double value) in points)
            Add("TIMESERIES", name, hours, value);
        return name;
    }

    public override string ToString() =>
        string.Concat(sections.Where(part => part.Value.Length > 0).Select(part => $"[{part.Key}]\n{part.Value}"));
}
