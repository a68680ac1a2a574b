namespace TankEdge.Benchmarks;

/// <summary>A year of Astlingen with all its controllers, as a user runs it.</summary>
internal static class YearBenchmark
{
    public static async Task RunAsync()
    {
        if (Bench.SharedData("astlingen/rain/y2000-respaced.csv") is not { } rain)
            return;
        foreach (
            (string strategy, int runs) in ((string, int)[])
                [("static", 5), ("local-predictive", 1), ("equal-filling", 1), ("predictive", 1)]
        )
        {
            List<double> seconds = [];
            for (int run = 0; run < runs; run++)
            {
                seconds.Add(
                    await Bench.CpuSecondsOfToolAsync(
                        "simulate",
                        "astlingen",
                        "--strategy",
                        strategy,
                        "--rain",
                        rain,
                        "--from",
                        "2000-01-01",
                        "--to",
                        "2001-01-01",
                        "--json"
                    )
                );
            }

            Console.WriteLine($"{strategy}: {Bench.Median(seconds):0.00} CPU s for the year, the median of {runs}");
        }
    }
}
