namespace TankEdge.Swmm.Inp;

/// <summary>The American standard sizes of elliptical and arched pipes, which a model may name by a code.</summary>
internal static class StandardSizes
{
    private const double InchM = 0.0254;

    // ASTM C507: the short axis in inches. The long one is 1.57 times that.
    private static readonly double[] EllipseRises =
    [
        14,
        19,
        22,
        24,
        27,
        29,
        32,
        34,
        38,
        43,
        48,
        53,
        58,
        63,
        68,
        72,
        77,
        82,
        87,
        92,
        97,
        106,
        116,
    ];

    // The rise in inches of concrete arches (ASTM C506), and of the first steel ones.
    private static readonly double[] ArchRises =
    [
        11,
        13.5,
        15.5,
        18,
        22.5,
        26.6,
        31.3,
        36,
        40,
        45,
        54,
        62,
        72,
        77.5,
        87.1,
        96.9,
        106.5,
        13,
        15,
        18,
        20,
        24,
        29,
        33,
        38,
        43,
        47,
        52,
        57,
        31,
        36,
        41,
        46,
        51,
        55,
        59,
        63,
        67,
        71,
        75,
        79,
        83,
        87,
        91,
    ];

    /// <summary>The span follows from the rise within a few percent.</summary>
    public static (double HeightM, double WidthM) Of(InpRow row, int code)
    {
        if (row.Keyword(1) == "ARCH" && code is >= 1 and <= 102)
        {
            // The two series of bolted plate arches grow by two inches a size.
            double riseM =
                InchM
                * (
                    code <= ArchRises.Length ? ArchRises[code - 1]
                    : code <= 78 ? 55 + (2 * (code - 45))
                    : 112 + (2 * (code - 79))
                );
            return (riseM, riseM * (code <= 17 ? 1.62 : 1.48));
        }

        if (row.Keyword(1) == "ARCH" || code < 1 || code > EllipseRises.Length)
            throw row.Refuse($"There is no size code {code}.", "Give the height and the width instead.");
        double shortM = EllipseRises[code - 1] * InchM;
        return row.Keyword(1) == "VERT_ELLIPSE" ? (1.57 * shortM, shortM) : (shortM, 1.57 * shortM);
    }
}
