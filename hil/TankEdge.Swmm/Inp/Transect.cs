namespace TankEdge.Swmm.Inp;

/// <summary>The ground across a natural channel or a street, in metres above its lowest point.</summary>
internal sealed class Transect
{
    private readonly (double X, double Z)[] points;
    private readonly (double LeftM, double RightM) banks;
    private readonly (double Left, double Right) bankRoughness;

    private Transect(
        InpRow row,
        List<(double X, double Z)> ground,
        (double LeftM, double RightM) banks,
        (double Left, double Right, double Channel) roughness
    )
    {
        double lowestM = ground.Select(point => point.Z).DefaultIfEmpty().Min();
        HeightM = ground.Select(point => point.Z).DefaultIfEmpty().Max() - lowestM;
        if (!(HeightM > 1e-6 && roughness.Channel > 0))
            throw row.Refuse("The cross-section has no depth or no roughness.", "Check its NC and GR lines.");

        // Walls close both ends.
        points =
        [
            (ground[0].X, HeightM),
            .. ground.Select(point => (point.X, point.Z - lowestM)),
            (ground[^1].X, HeightM),
        ];
        this.banks = banks;
        bankRoughness = (roughness.Left, roughness.Right);
        Roughness = roughness.Channel;
    }

    public double HeightM { get; }

    /// <summary>Manning's n of the main channel.</summary>
    public double Roughness { get; }

    /// <summary>The channel's length over that of its flood plain.</summary>
    public double Meander { get; private init; } = 1;

    /// <summary>Reads [TRANSECTS], in which a roughness holds until the next is given.</summary>
    public static NameTable<Lazy<Transect>> ReadChannels(InpModel model)
    {
        NameTable<Lazy<Transect>> channels = new("transect");
        (double Left, double Right, double Channel) roughness = default;
        List<InpRow> ground = [];
        model.ForEach("TRANSECT", row =>
        {
            if (row.Says(0, "NC"))
            {
                double Given(int index, double before) => row.Number(index, "roughness") is > 0 and var n ? n : before;
                double channel = Given(3, roughness.Channel);
                roughness = (
                    Given(1, roughness.Left > 0 ? roughness.Left : channel),
                    Given(2, roughness.Right > 0 ? roughness.Right : channel),
                    channel
                );
            }
            else if (row.Says(0, "X1") && row.Words.Length > 1)
            {
                List<InpRow> rows = ground = [];
                InpRow head = row with { Words = row.Words[1..] };
                var given = roughness;
                channels.Add(head, new(() => Channel(head, rows, given, model.Units.LengthM)));
            }
            else
            {
                ground.Add(row);
            }
        });
        return channels;
    }

    /// <summary>A row of [STREETS]: from the back of the pavement over the gutter to the crown, and on.</summary>
    public static Transect Street(InpRow row, double unitM)
    {
        double crownX = row.Positive(1, "width") * unitM;
        double slope = row.Positive(3, "cross slope") / 100;
        double sunkM = row.NotNegative(5, "gutter depression", 0) * unitM;
        double gutterX = row.NotNegative(6, "gutter width", 0) * unitM;
        double backM = row.NotNegative(8, "backing width", 0) * unitM;
        double kerbM = (row.Positive(2, "curb height") * unitM) + sunkM;
        List<(double X, double Z)> side =
        [
            (-backM, kerbM + (backM * row.NotNegative(9, "backing slope", 0) / 100)),
            (0, kerbM),
            (0, 0),
            (gutterX, sunkM + (slope * gutterX)),
            (crownX, sunkM + (slope * crownX)),
        ];
        if (row.Number(7, "number of sides", 2) > 1)
            side.AddRange([.. side.Select(point => ((2 * crownX) - point.X, point.Z)).Reverse()]);
        double road = row.Positive(4, "roughness");
        double back = backM > 0 ? row.Positive(10, "backing roughness") : road;
        return new Transect(row, side, (0, 2 * crownX), (back, back, road));
    }

    public double WidthMAt(double depthM) => Enumerable.Range(1, points.Length - 1).Sum(end => Wet(end, depthM).WidthM);

    /// <summary>
    /// Area × hydraulic radius^(2/3) at the main channel's roughness. The banks, and streams that dry ground parts,
    /// each flow on their own.
    /// </summary>
    public double FactorAt(double depthM)
    {
        double factor = 0;
        double areaM2 = 0;
        double wettedM = 0;
        for (int end = 1; end < points.Length; end++)
        {
            var wet = Wet(end, depthM);
            areaM2 += wet.AreaM2;
            wettedM += wet.WettedM;
            if (end < points.Length - 1 && points[end].Z < depthM && RoughnessOf(end + 1) == RoughnessOf(end))
                continue;
            factor += areaM2 > 0 ? areaM2 * Math.Pow(areaM2 / wettedM, 2.0 / 3) * Roughness / RoughnessOf(end) : 0;
            areaM2 = wettedM = 0;
        }

        return factor;
    }

    private static Transect Channel(InpRow head, List<InpRow> rows, (double, double, double) roughness, double unitM)
    {
        double OrOne(int index, string what) => head.Number(index, what, 0) is > 0 and var factor ? factor : 1;
        double acrossM = OrOne(7, "width factor") * unitM;
        List<(double X, double Z)> ground = [];
        foreach (InpRow row in rows)
        {
            for (int word = 1; word < row.Words.Length; word += 2)
                ground.Add((row.Number(word + 1, "station") * acrossM, row.Number(word, "elevation") * unitM));
        }

        (double, double) banks = (head.Number(2, "left bank") * acrossM, head.Number(3, "right bank") * acrossM);
        return new Transect(head, ground, banks, roughness) { Meander = OrOne(6, "meander factor") };
    }

    private double RoughnessOf(int end) =>
        points[end - 1].X < banks.LeftM ? bankRoughness.Left
        : points[end].X > banks.RightM ? bankRoughness.Right
        : Roughness;

    // The ground from one point to the next.
    private (double WidthM, double AreaM2, double WettedM) Wet(int end, double depthM)
    {
        double lowM = Math.Min(points[end - 1].Z, points[end].Z);
        double riseM = Math.Abs(points[end - 1].Z - points[end].Z);
        if (depthM <= lowM)
            return default;
        double share = Math.Min((depthM - lowM) / riseM, 1);
        double widthM = share * Math.Abs(points[end].X - points[end - 1].X);
        return (widthM, widthM * (depthM - lowM - (share * riseM / 2)), double.Hypot(widthM, share * riseM));
    }
}
