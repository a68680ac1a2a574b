using Microsoft.Extensions.Logging;
using TankEdge.Control.Decisions;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Time;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Hosting;

namespace TankEdge.Edge.Hosting;

/// <summary>The edge as a long-running service, on the real clock.</summary>
public static partial class EdgeService
{
    /// <summary>Runs until it is stopped, and returns the exit status.</summary>
    /// <exception cref="InputException">The site file is invalid, or another process has the journal.</exception>
    public static Task<int> RunAsync(string sitePath)
    {
        ProblemList problems = new();
        Site site = SiteFile.Read(SourceFile.Read(sitePath), problems);
        foreach (Problem warning in problems.All)
            Console.Error.WriteLine(warning);
        return ServiceHost.RunAsync("edge", (log, stop) => WorkAsync(site, log, stop));
    }

    private static async Task WorkAsync(Site site, ILogger log, CancellationToken stop)
    {
        await using EdgeStation station = new(site, log);
        await station.StartAsync();
        var cycle = TimeSpan.FromSeconds(site.CycleS);
        Mode? mode = null;
        await foreach (Moment now in Metronome.BeatsAsync(TimeProvider.System, cycle, stop))
        {
            await station.SenseAsync(now, cycle / 2);
            station.Node.Act();
            Decision decision = station.Node.Decision;
            string modeName = Names.Of(decision.Mode);
            if (decision.Mode != mode)
                LogMode(log, site.Id, modeName, decision.Reason);
            mode = decision.Mode;
        }
    }

    [LoggerMessage(LogLevel.Information, "{Id} is {Mode}. {Reason}")]
    private static partial void LogMode(ILogger log, string id, string mode, Reason reason);
}
