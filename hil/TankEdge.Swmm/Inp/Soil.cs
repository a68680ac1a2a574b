namespace TankEdge.Swmm.Inp;

/// <summary>A line of [INFILTRATION].</summary>
/// <param name="FinalMs">What the soil takes in once it is soaked.</param>
internal abstract record Soil(double FinalMs)
{
    private static readonly string[] Methods =
    [
        "HORTON",
        "MODIFIED_HORTON",
        "GREEN_AMPT",
        "MODIFIED_GREEN_AMPT",
        "CURVE_NUMBER",
    ];

    /// <summary>By the method that the line's last word names, or else by the model's.</summary>
    public static Soil Read(InpRow row, InpModel model)
    {
        int last = row.Words.Length - 1;
        int method = Array.FindIndex(Methods, name => last > 0 && row.Says(last, name));
        if (method >= 0)
            row = row with { Words = row.Words[..last] };
        else
            method = model.File.Option("INFILTRATION")?.Choice(1, "infiltration method", Methods) ?? 0;
        double depthM = model.Units.RainMm / 1000;
        double rateMs = depthM / 3600;
        bool isModified = Methods[method].StartsWith("MODIFIED", StringComparison.Ordinal);
        return method switch
        {
            0 or 1 => new HortonSoil(
                row.NotNegative(1, "greatest rate") * rateMs,
                row.NotNegative(2, "least rate") is var least && least <= row.Number(1, "greatest rate")
                    ? least * rateMs
                    : throw row.Refuse("Its least rate is above its greatest.", "Swap them."),
                row.NotNegative(3, "decay") / 3600,
                Math.Max(row.NotNegative(4, "drying time"), 1e-6) * 86400,
                row.NotNegative(5, "greatest volume", 0) * depthM,
                isModified
            ),
            2 or 3 => new GreenAmptSoil(
                row.NotNegative(1, "suction head") * depthM,
                row.Positive(2, "conductivity") * rateMs,
                Math.Min(row.NotNegative(3, "initial deficit"), 1),
                isModified
            ),
            _ => new CurveNumberSoil(
                0.254 * ((100 / Math.Clamp(row.Number(1, "curve number"), 10, 99)) - 1),
                row.Positive(3, "drying time") * 86400
            ),
        };
    }
}

/// <param name="CapacityM">The most that it takes in; 0 for no limit.</param>
internal sealed record HortonSoil(
    double FirstMs,
    double FinalMs,
    double DecayPerS,
    double DryingS,
    double CapacityM,
    bool IsModified
) : Soil(FinalMs);

/// <param name="Deficit">The share of the dry soil's volume that water can fill.</param>
internal sealed record GreenAmptSoil(double SuctionM, double FinalMs, double Deficit, bool IsModified) : Soil(FinalMs);

/// <summary>The method has no final rate. The mean rate at which 25 mm in two hours soak in stands for it.</summary>
internal sealed record CurveNumberSoil(double RetentionM, double DryingS)
    : Soil(0.025 * RetentionM / (0.025 + RetentionM) / 7200);
