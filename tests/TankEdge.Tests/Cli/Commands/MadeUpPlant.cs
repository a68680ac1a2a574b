using System.Text;
using TankEdge.Process;
using TankEdge.Process.Influent;

namespace TankEdge.Tests.Cli.Commands;

/// <summary>
/// A plant's record at ten minutes, made by the influent model from known parameters, with noise on both meters.
/// </summary>
internal sealed class MadeUpPlant
{
    public const int RowsADay = 144;

    // The peak of the rain's flow in dry flows: two each of large, small and medium events.
    private static readonly Dictionary<int, double> PeaksByDay = new()
    {
        [3] = 8,
        [7] = 1.2,
        [11] = 4,
        [15] = 9,
        [19] = 1.3,
        [25] = 3.5,
    };

    public MadeUpPlant(InfluentParameters truth, double dryMeanGM3, int days = 28, int seed = 1)
    {
        RandomSource random = new(seed, "plant");
        InfluentModel model = new(truth);
        for (int row = 0; row < days * RowsADay; row++)
        {
            double hour = row % RowsADay / 6.0;
            double dryM3s = 0.1 * (1 - (0.25 * Math.Cos(Math.Tau * (hour - 3) / 24)));
            double rain =
                PeaksByDay.GetValueOrDefault(row / RowsADay)
                * Math.Clamp(Math.Min((hour - 4) * 2, (14 - hour) / 3), 0, 1);
            double flowM3s = dryM3s * (1 + rain);
            TrueGM3.Add(
                model.Step(600, flowM3s, dryM3s, dryMeanGM3 * (1 + (0.15 * Math.Sin(Math.Tau * hour / 24))), null)
            );
            FlowLps.Add(1000 * flowM3s * (1 + random.Noise(0.01)));
            MeasuredGM3.Add(TrueGM3[^1] + random.Noise(0.03 * dryMeanGM3));
        }
    }

    public List<double> TrueGM3 { get; } = [];

    public List<double?> FlowLps { get; } = [];

    public List<double?> MeasuredGM3 { get; } = [];

    /// <summary>A row with neither value is left out. The level is 2 m while the flow is above 300 L/s.</summary>
    public string ToCsv()
    {
        StringBuilder csv = new("time,flow,probe,level\n");
        foreach ((int row, (double? flow, double? value)) in FlowLps.Zip(MeasuredGM3).Index())
        {
            if (flow is not null || value is not null)
            {
                csv.AppendLine(
                    FormattableString.Invariant(
                        $"{new DateTime(2024, 3, 1).AddMinutes(10 * row):s},{flow:F2},{value:F2},{(flow > 300 ? 2 : 1)}"
                    )
                );
            }
        }

        return csv.ToString();
    }
}
