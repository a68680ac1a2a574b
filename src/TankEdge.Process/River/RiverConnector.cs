using TankEdge.Process.Plant;
using static TankEdge.Process.River.Rwqm1;

namespace TankEdge.Process.River;

/// <summary>
/// From ASM1 to RWQM1, by Meirlaen's principle: the organic matter keeps its COD, and the ammonium takes up the
/// difference in nitrogen. ASM1 says nothing of the other elements, so its organic matter is taken to have the river's
/// make-up.
/// </summary>
internal static class RiverConnector
{
    private const double AmmoniaOxidiserShare = 0.8;

    /// <summary>Adds a discharge to the grams that wait to enter the river.</summary>
    public static void Add(ReadOnlySpan<double> asm1GM3, double volumeM3, double phosphateG, Span<double> grams)
    {
        Span<double> river = stackalloc double[Count];
        river[Substrate] = asm1GM3[Asm1.Substrate];
        river[InertSoluble] = asm1GM3[Asm1.InertSoluble];
        river[SlowSubstrate] = asm1GM3[Asm1.SlowSubstrate];
        river[Heterotrophs] = asm1GM3[Asm1.Heterotrophs];
        river[InertParticulate] = asm1GM3[Asm1.InertParticulate] + asm1GM3[Asm1.DecayProducts];
        river[AmmoniaOxidisers] = AmmoniaOxidiserShare * asm1GM3[Asm1.Autotrophs];
        river[NitriteOxidisers] = (1 - AmmoniaOxidiserShare) * asm1GM3[Asm1.Autotrophs];
        double spare = Asm1.Tkn(asm1GM3) - ContentOf(river, 1).NitrogenG;

        // Short of nitrogen, substrate becomes inert matter, which needs less. What is then still short shows in the
        // balance.
        foreach (
            (int from, int to) in (ReadOnlySpan<(int, int)>)
                [(SlowSubstrate, InertParticulate), (Substrate, InertSoluble)]
        )
        {
            double saving = NitrogenIn(from) - NitrogenIn(to);
            double moved = Math.Clamp(-spare / saving, 0, river[from]);
            river[from] -= moved;
            river[to] += moved;
            spare += moved * saving;
        }

        river[Ammonium] = Math.Max(spare, 0);
        river[Nitrate] = asm1GM3[Asm1.Nitrate];
        river[Oxygen] = asm1GM3[Asm1.Oxygen];
        for (int kind = 0; kind < Count; kind++)
            grams[kind] += river[kind] * volumeM3;
        grams[Phosphate] += phosphateG;
    }
}
