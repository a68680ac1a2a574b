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
            Take(() => SourceFile.FromText("the forecast message", message));
        if (path is null || !File.Exists(path) || File.GetLastWriteTimeUtc(path) == fileWrittenUtc)
            return;
        fileWrittenUtc = File.GetLastWriteTimeUtc(path);
        Take(() => SourceFile.Read(path));
    }

    private void Take(Func<SourceFile> open)
    {
        try
        {
            RainSeries rain = RainFile.Read(open(), new RainFileOptions(), new ProblemList());
            Latest =
                rain.FirstStart < Latest?.IssuedUtc && Latest.IssuedUtc <= DateTime.UtcNow
                    ? Latest
                    : new RainForecast(rain.FirstStart, rain);
        }
        catch (InputException refused)
        {
            if (refused.Problems[0] != logged)
                ServiceHost.LogProblem(log, logged = refused.Problems[0]);
        }
    }
}
