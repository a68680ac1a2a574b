namespace TankEdge.Process;

/// <summary>The three things that are conserved from roof to river.</summary>
/// <param name="CodG">Oxygen, nitrite, nitrate and nitrogen gas count as negative COD.</param>
internal readonly record struct Content(double WaterM3, double CodG, double NitrogenG)
{
    public const double CodOfNitrite = -48.0 / 14;
    public const double CodOfNitrate = -64.0 / 14;
    public const double CodOfNitrogenGas = -24.0 / 14;

    public static Content operator +(Content left, Content right) =>
        new(left.WaterM3 + right.WaterM3, left.CodG + right.CodG, left.NitrogenG + right.NitrogenG);

    public static Content operator -(Content left, Content right) =>
        new(left.WaterM3 - right.WaterM3, left.CodG - right.CodG, left.NitrogenG - right.NitrogenG);

    /// <summary>What goes to the air when so much oxygen is taken up and so much nitrogen gas is given off.</summary>
    public static Content ToAir(double oxygenTakenG, double nitrogenGasG) =>
        new(0, oxygenTakenG + (CodOfNitrogenGas * nitrogenGasG), nitrogenGasG);

    public static Content Sum(IEnumerable<Content> parts) =>
        parts.Aggregate(default(Content), (sum, part) => sum + part);
}
