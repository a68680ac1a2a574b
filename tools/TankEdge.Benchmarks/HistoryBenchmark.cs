using System.Diagnostics;
using Microsoft.Extensions.Logging.Abstractions;
using TankEdge.Core.Records;
using TankEdge.Storage.History;

namespace TankEdge.Benchmarks;

/// <summary>The coordinator's history under 1,000 tanks that each send five samples every five minutes.</summary>
internal static class HistoryBenchmark
{
    private const int Tanks = 1000;
    private const int Hours = 3;

    public static async Task RunAsync()
    {
        string folder = Directory.CreateDirectory($"artifacts/benchmarks/history-{Environment.ProcessId}").FullName;
        var time = Stopwatch.StartNew();
        using (DiskHistory history = new(new HistorySettings(folder), NullLogger.Instance))
        {
            for (int minute = 0; minute < Hours * 60; minute += 5)
            {
                for (int tank = 0; tank < Tanks; tank++)
                    history.Store($"T{tank}", new RecordBatch([.. Enumerable.Range(minute, 5).Select(Sample)]));
                await StoredAsync(history, Tanks);
            }
        }

        double bytes = Directory.GetFiles(folder, "samples-*").Sum(file => new FileInfo(file).Length);
        Console.WriteLine(
            $"{time.Elapsed.TotalSeconds / Hours:0.0} s to store an hour of {Tanks} tanks, "
                + $"and {bytes * 24 / Hours / 1e6:0} MB of samples a day"
        );
        Directory.Delete(folder, recursive: true);
    }

    public static async Task StoredAsync(DiskHistory history, int batches)
    {
        while (batches > 0)
        {
            await Task.Delay(1);
            while (history.TakeStored() is not null)
                batches--;
        }
    }

    private static JournalRecord Sample(int minute) =>
        new()
        {
            Kind = RecordKind.Sample,
            Utc = new DateTime(2024, 6, 1, 0, 0, 0, DateTimeKind.Utc).AddMinutes(minute),
            UptimeS = minute * 60,
            Number = minute + 1,
            Epoch = 1,
            State = "coordinated",
            Text =
                $"Equal filling sends {Random.Shared.Next(99)} L/s: {Random.Shared.Next(99)} % full, "
                + "group 48 %, T1 90 %.",
            LevelM = Random.Shared.NextDouble(),
            InflowM3s = Random.Shared.NextDouble(),
            OutflowM3s = Random.Shared.NextDouble(),
            Opening = Random.Shared.NextDouble(),
            RainMm = 0,
            OverflowM3 = 0,
            DurationS = 60,
            MonitoredS = 60,
        };
}
