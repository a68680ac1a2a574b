using TankEdge.Core.Problems;
using TankEdge.Process.Plant;
using TankEdge.Simulation.Bsm1;

namespace TankEdge.Benchmarks;

/// <summary>The plant alone for a fortnight, and the whole system from rain to river for a year.</summary>
internal static class SystemBenchmark
{
    public static async Task RunAsync()
    {
        if (Bench.SharedData("bsm1/bsm1-influent-storm.csv") is { } path)
        {
            var storm = Influent.Read(path, new ProblemList());
            TreatmentPlant plant = Bsm1Protocol.Settled();
            double Fortnight(int run)
            {
                TimeSpan before = Environment.CpuUsage.TotalTime;
                Bsm1Protocol.Feed(plant, storm, 0, storm.Days, null);
                return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
            }

            Console.WriteLine(
                $"BSM1: {Bench.Median(Enumerable.Range(0, 9).Select(Fortnight)):0.000} CPU s for 14 days, "
                    + "the median of 9"
            );
        }

        Console.WriteLine(
            $"bsm-sewer: {await Bench.CpuSecondsOfToolAsync("simulate", "bsm-sewer", "--json"):0.0} CPU s for the year"
        );
    }
}
