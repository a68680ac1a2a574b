using Microsoft.Extensions.Logging;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Files.Rain;
using TankEdge.Hosting;

namespace TankEdge.Coordinator.Hosting;

/// <summary>
/// Reads rain forecasts from a file and from MQTT. Both hold the plain rain file's text, with dry rows too, and the
/// first row's time counts as the time of issue: so one that a broker has retained for days is seen to be stale.
/// </summary>
internal sealed class ForecastInbox(string? path, ILogger log)
{
    private DateTime fileWrittenUtc;
    private Problem? logged;

    /// <summary>The most recently issued forecast that could be read.</summary>
    public RainForecast? Latest { get; private set; }

    public void Check(string? message)
    {
        if (message is not null)
            Take("message", () => SourceFile.FromText("the forecast message", message));
        if (path is null || !File.Exists(path) || File.GetLastWriteTimeUtc(path) == fileWrittenUtc)
            return;
        fileWrittenUtc = File.GetLastWriteTimeUtc(path);
        Take("file", () => SourceFile.Read(path));
    }

    private static IEnumerable<ForecastGap> GapsOf(RainRecord record) =>
        record.Gauges.SelectMany(
            (gauge, index) =>
                gauge
                    .Gaps.Select(gap => (gap.From, gap.To))
                    .Union(record.Series.Unlisted)
                    .Select(gap => new ForecastGap(index, gap.From, gap.To))
        );

    private void Take(string source, Func<SourceFile> open)
    {
        try
        {
            RainRecord record = RainFile.ReadAll([open()], new RainFileOptions(), new ProblemList());
            RainSeries rain = record.Series;
            Latest =
                rain.FirstStart < Latest?.IssuedUtc && Latest.IssuedUtc <= DateTime.UtcNow
                    ? Latest
                    : new RainForecast(rain.FirstStart, rain) { Source = source, Gaps = [.. GapsOf(record)] };
        }
        catch (InputException refused)
        {
            if (refused.Problems[0] != logged)
                ServiceHost.LogProblem(log, logged = refused.Problems[0]);
        }
    }
}
