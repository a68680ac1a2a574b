namespace TankEdge.Process.Plant;

/// <summary>
/// The double-exponential settling of Takács, Patry and Nolasco, in a basin of layers counted from the top.
/// </summary>
internal sealed record Takacs(
    double SpeedMaxMPerDay,
    double SpeedMPerDay,
    double HinderedM3PerG,
    double FlocculentM3PerG
)
{
    public const int Layers = 10;

    private const double UnsettleableShare = 0.00228;
    private const double BlanketGM3 = 3000;

    public static Takacs ActivatedSludge { get; } = new(250, 474, 0.000576, 0.00286);

    /// <summary>Fills in the g/m² that settle in a day from each layer into the next. None leaves the last.</summary>
    public void Fluxes(ReadOnlySpan<double> solidsGM3, double feedGM3, int feedLayer, Span<double> fluxes)
    {
        for (int layer = 0; layer < Layers; layer++)
        {
            double settleable = double.MaxNative(solidsGM3[layer] - (UnsettleableShare * feedGM3), 0);
            double speed =
                SpeedMPerDay * (Math.Exp(-HinderedM3PerG * settleable) - Math.Exp(-FlocculentM3PerG * settleable));
            fluxes[layer] = double.MinNative(speed, SpeedMaxMPerDay) * solidsGM3[layer];
        }

        for (int layer = 0; layer < Layers - 1; layer++)
        {
            if (layer >= feedLayer || solidsGM3[layer + 1] > BlanketGM3)
                fluxes[layer] = double.MinNative(fluxes[layer], fluxes[layer + 1]);
        }

        fluxes[Layers - 1] = 0;
    }
}
