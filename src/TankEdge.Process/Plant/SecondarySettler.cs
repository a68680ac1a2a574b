using System.Runtime.Intrinsics;

namespace TankEdge.Process.Plant;

/// <summary>
/// The benchmarks' settler. Each layer's state is its seven solubles and then its solids. The solids leave with the
/// make-up that the feed has at that moment, which alone would lose a thousandth of the plant's nitrogen. So a last
/// state counts the nitrogen that the solids truly hold, and the difference leaves with them over a few days.
/// </summary>
internal sealed class SecondarySettler(double areaM2, double depthM)
{
    public const int Width = 8;
    public const int Size = NitrogenAt + 1;
    public const int Top = 0;
    public const int Bottom = Takacs.Layers - 1;

    private const double RepaidShare = 0.01;
    private const int NitrogenAt = Takacs.Layers * Width;
    private const int SolidsLane = 7;
    private const int FeedLayer = 4;

    private readonly double[] solids = new double[Takacs.Layers];
    private readonly double[] fluxes = new double[Takacs.Layers];

    /// <inheritdoc cref="PlantDesign.Settling"/>
    public double Settling { get; set; } = 1;

    public double LayerM3 => areaM2 * depthM / Takacs.Layers;

    /// <summary>Fills the whole settler with one liquor.</summary>
    public static void Seed(Span<double> state, ReadOnlySpan<double> liquor)
    {
        for (int layer = 0; layer < Takacs.Layers; layer++)
            Fill(state[(layer * Width)..], liquor);
        state[NitrogenAt] = Takacs.Layers * Asm1.NitrogenInSolids(liquor);
    }

    private static void Fill(Span<double> layer, ReadOnlySpan<double> liquor)
    {
        for (int lane = 0; lane < SolidsLane; lane++)
            layer[lane] = liquor[Asm1.Solubles[lane]];
        layer[SolidsLane] = Asm1.Solids(liquor);
    }

    /// <summary>One layer in the states of ASM1.</summary>
    public static void Read(ReadOnlySpan<double> state, int layer, ReadOnlySpan<double> feed, Span<double> liquor)
    {
        ReadOnlySpan<double> lanes = state.Slice(layer * Width, Width);
        for (int lane = 0; lane < SolidsLane; lane++)
            liquor[Asm1.Solubles[lane]] = lanes[lane];
        double thickening = Asm1.Solids(feed) is > 0 and var feedGM3 ? lanes[SolidsLane] / feedGM3 : 0;
        foreach (int particulate in Asm1.Particulates)
            liquor[particulate] = feed[particulate] * thickening;
        double allSolids = 0;
        for (int other = 0; other < Takacs.Layers; other++)
            allSolids += state[(other * Width) + SolidsLane];
        double owed =
            allSolids > 0 ? (state[NitrogenAt] * lanes[SolidsLane] / allSolids) - Asm1.NitrogenInSolids(liquor) : 0;
        liquor[Asm1.ParticulateNitrogen] = Math.Max(liquor[Asm1.ParticulateNitrogen] + (RepaidShare * owed), 0);
    }

    /// <summary>How often in a day a layer can be emptied at most, which bounds the step.</summary>
    public double TurnoverPerDay(double feedM3PerDay) =>
        (feedM3PerDay + (Settling * Takacs.ActivatedSludge.SpeedMaxMPerDay * areaM2)) / LayerM3;

    /// <summary>The nitrogen that the solids hold beyond what <see cref="Read"/> shows in the layers.</summary>
    public double UnseenNitrogenG(ReadOnlySpan<double> state, ReadOnlySpan<double> feed)
    {
        Span<double> liquor = stackalloc double[Asm1.Count];
        double unseen = state[NitrogenAt];
        for (int layer = 0; layer < Takacs.Layers; layer++)
        {
            Read(state, layer, feed, liquor);
            unseen -= Asm1.NitrogenInSolids(liquor);
        }

        return unseen * LayerM3;
    }

    /// <param name="leavingNitrogenG">What the solids of both outflows carry in a day.</param>
    public void Change(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> feed,
        double upM3PerDay,
        double downM3PerDay,
        double leavingNitrogenG,
        Span<double> change
    )
    {
        Span<double> fed = stackalloc double[Width];
        Fill(fed, feed);
        double up = upM3PerDay / LayerM3;
        double down = downM3PerDay / LayerM3;
        for (int layer = 0; layer < Takacs.Layers; layer++)
        {
            ReadOnlySpan<double> source =
                layer == FeedLayer ? fed : state[((layer < FeedLayer ? layer + 1 : layer - 1) * Width)..];
            double turnover = (layer <= FeedLayer ? up : 0) + (layer >= FeedLayer ? down : 0);
            ((Vector512.Create(source) - Vector512.Create(state[(layer * Width)..])) * turnover).CopyTo(
                change[(layer * Width)..]
            );
            solids[layer] = state[(layer * Width) + SolidsLane];
        }

        Takacs.ActivatedSludge.Fluxes(solids, fed[SolidsLane], FeedLayer, fluxes);
        double perM = Settling * Takacs.Layers / depthM;
        for (int layer = 0; layer < Takacs.Layers; layer++)
            change[(layer * Width) + SolidsLane] += ((layer > 0 ? fluxes[layer - 1] : 0) - fluxes[layer]) * perM;
        change[NitrogenAt] = ((up + down) * Asm1.NitrogenInSolids(feed)) - (leavingNitrogenG / LayerM3);
    }
}
