namespace TankEdge.Benchmarks;

/// <summary>Reading up to ten years of 1-minute data with every row listed, as rain and as measurements.</summary>
internal static class ReaderBenchmark
{
    public static async Task RunAsync()
    {
        string path = Path.GetTempFileName();
        try
        {
            foreach (int years in (int[])[1, 3, 10])
            {
                await File.WriteAllLinesAsync(path, Lines(years * 365 * 1440));
                foreach (string command in (string[])["rain", "series"])
                {
                    (double seconds, double peakMiB) = await Bench.CostOfToolAsync(command, path, "--json");
                    Console.WriteLine(
                        $"{command}, {years} years, {new FileInfo(path).Length >> 20} MiB: {seconds:0.0} CPU s, "
                            + $"{peakMiB:0} MiB at the peak"
                    );
                }
            }
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static IEnumerable<string> Lines(int minutes) =>
        Enumerable
            .Range(0, minutes)
            .Select(minute => $"{new DateTime(2010, 1, 1).AddMinutes(minute):s},{(minute % 1440 < 60 ? "0.04" : "0")}")
            .Prepend("time,RG1");
}
