using TankEdge.Control.Spills;
using TankEdge.Process;
using TankEdge.Process.Plant;

namespace TankEdge.Simulation.Pollution;

/// <summary>Adds up one location's discharges into Saagi's criteria.</summary>
internal sealed class DischargeTally(double stepS)
{
    /// <summary>A reservoir drains for ever. Below this its trickle counts toward the loads, but not as time.</summary>
    public const double TrickleM3s = 0.001;

    private const double HourS = 3600;

    private static readonly double[] ThresholdsGM3 = [30, 5, 0.5];

    private readonly SpillCounter spills = new();
    private readonly double[] asm1G = new double[Asm1.Count];
    private readonly double[] exceededS = new double[ThresholdsGM3.Length];
    private readonly double[] peaksGM3 = new double[ThresholdsGM3.Length];
    private readonly double[][] lastHourGM3 =
    [
        .. ThresholdsGM3.Select(_ => new double[(int)Math.Ceiling(HourS / stepS)]),
    ];
    private Parcel total;
    private long events;
    private long steps;
    private long stepsInARow;
    private double endedAtS = double.NegativeInfinity;

    /// <param name="asm1GM3">The same water in the states of ASM1.</param>
    public void Add(double atS, Parcel discharge, ReadOnlySpan<double> asm1GM3)
    {
        total += discharge;
        for (int kind = 0; kind < Asm1.Count; kind++)
            asm1G[kind] += asm1GM3[kind] * discharge.VolumeM3;
        if (discharge.VolumeM3 < TrickleM3s * stepS)
            return;
        events += atS - endedAtS >= HourS ? 1 : 0;
        stepsInARow = atS - endedAtS < stepS / 2 ? stepsInARow + 1 : 1;
        steps = steps + 1;
        endedAtS = atS + stepS;
        spills.Add(atS, endedAtS);
        ReadOnlySpan<double> grams = [discharge.SolidsG, discharge.TknG, discharge.PhosphateG];
        for (int watched = 0; watched < grams.Length; watched++)
        {
            double gramsPerM3 = grams[watched] / discharge.VolumeM3;
            double[] lastHour = lastHourGM3[watched];
            exceededS[watched] += gramsPerM3 > ThresholdsGM3[watched] ? stepS : 0;
            lastHour[steps % lastHour.Length] = gramsPerM3;
            if (stepsInARow >= lastHour.Length && gramsPerM3 > peaksGM3[watched])
                peaksGM3[watched] = Math.Max(peaksGM3[watched], lastHour.Min());
        }
    }

    public DischargeResult Result(double runS)
    {
        Parcel kg = total * 0.001;
        return new DischargeResult(
            events,
            spills.Count,
            steps * stepS / 86400,
            total.VolumeM3,
            new Loads(
                kg.CodG,
                Asm1.Bod(asm1G, Asm1.BodOfSewage) / 1000,
                kg.SolidsG,
                kg.TknG,
                kg.AmmoniumG,
                kg.NitrateG,
                kg.PhosphateG
            ),
            Asm1.PollutionUnits(asm1G, Asm1.BodOfSewage) / 1000 * 86400 / Math.Max(runS, stepS),
            new WatchedPollutants(exceededS[0] / 86400, exceededS[1] / 86400, exceededS[2] / 86400),
            new WatchedPollutants(peaksGM3[0], peaksGM3[1], peaksGM3[2])
        );
    }
}
