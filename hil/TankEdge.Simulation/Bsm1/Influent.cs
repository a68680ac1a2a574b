using TankEdge.Core.Problems;
using TankEdge.Files.Tables;
using TankEdge.Process.Plant;

namespace TankEdge.Simulation.Bsm1;

/// <summary>A plant's influent in the states of ASM1. After its last row it starts again.</summary>
public sealed class Influent
{
    private const double DaysMax = 3660;
    private const double FlowMaxM3PerDay = 1e6;
    private const double GramsMaxPerM3 = 1e5;

    private readonly double[] days;
    private readonly double[][] rows;

    private Influent(double[] days, double[][] rows)
    {
        this.days = days;
        this.rows = rows;
    }

    /// <summary>One interval more than from the first row to the last.</summary>
    public double Days => days[^1];

    /// <summary>Reads a table with the columns t_d, the states by their symbols, and Q in m³/d.</summary>
    /// <exception cref="InputException">With the file's faults.</exception>
    public static Influent Read(string path, ProblemList problems)
    {
        var table = NumberTable.Read(path, [.. Asm1.Symbols, "Q", "t_d"], problems);
        double previous = -1;
        foreach ((Place place, double[] row) in table.TakeWhile(_ => problems.ErrorCount < ProblemList.ListedMax))
        {
            if (row[^1] <= previous || row[^1] - table[0].Numbers[^1] > DaysMax)
            {
                problems.Error(
                    place,
                    $"The time does not rise, or goes beyond {DaysMax} days.",
                    "Give t_d in days, in order."
                );
            }

            if (row[Asm1.Count] <= new PlantDesign().WasteSludgeM3PerDay || row[Asm1.Count] > FlowMaxM3PerDay)
            {
                problems.Error(
                    place,
                    $"Q = {row[Asm1.Count]} does not fit a plant for 18,446 m³/d.",
                    "Give m³/d, with no mark between the thousands."
                );
            }

            if (row[..Asm1.Count].Any(grams => grams is < 0 or > GramsMaxPerM3))
                problems.Error(place, $"A concentration is below 0 or above {GramsMaxPerM3}.", "Give g/m³.");
            previous = row[^1];
        }

        if (table.Count < 2)
        {
            problems.Error(
                new Place(path),
                "There are fewer than two rows.",
                "Give a series; without a file the constant influent is used."
            );
        }

        problems.ThrowIfErrors();
        double[] days = [.. table.Select(row => row.Numbers[^1] - table[0].Numbers[^1])];
        return new Influent(
            [.. days, (2 * days[^1]) - days[^2]],
            [.. table.Select(row => row.Numbers), table[0].Numbers]
        );
    }

    /// <summary>Interpolates the concentrations, and returns the flow in m³/d.</summary>
    internal double At(double day, Span<double> gramsPerM3)
    {
        int found = Array.BinarySearch(days, day %= Days);
        int row = found >= 0 ? found : ~found - 1;
        double share = (day - days[row]) / (days[row + 1] - days[row]);
        for (int kind = 0; kind < Asm1.Count; kind++)
            gramsPerM3[kind] = double.Lerp(rows[row][kind], rows[row + 1][kind], share);
        return double.Lerp(rows[row][Asm1.Count], rows[row + 1][Asm1.Count], share);
    }
}
