using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using TankEdge.Core.Problems;

namespace TankEdge.Hosting;

/// <summary>What the edge and the coordinator share as services: the generic host, logging and the exit status.</summary>
public static partial class ServiceHost
{
    /// <summary>The entry point of a service whose only argument is its settings file.</summary>
    public static async Task<int> MainAsync(string usage, string[] arguments, Func<string, Task<int>> run)
    {
        if (arguments is not [[not '-', ..] path])
        {
            bool asked = arguments is ["--help" or "-h"];
            await (asked ? Console.Out : Console.Error).WriteLineAsync($"Usage: {usage}");
            return asked ? ExitStatus.Done : ExitStatus.BadInput;
        }

        try
        {
            return await run(path);
        }
        catch (InputException refused)
        {
            await Console.Error.WriteLineAsync(refused.Message);
            return ExitStatus.BadInput;
        }
    }

    /// <summary>Runs the work until a signal or the service manager stops it, and returns the exit status.</summary>
    /// <exception cref="InputException">The work refused its input.</exception>
    public static async Task<int> RunAsync(string name, Func<ILogger, CancellationToken, Task> work)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Logging.AddFilter("Microsoft", LogLevel.Warning).AddSimpleConsole(console =>
            (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "yyyy-MM-ddTHH:mm:ssZ "));
        builder.Services.AddSystemd();
        builder.Services.AddSingleton(services => new Worker(
            work,
            services.GetRequiredService<ILoggerFactory>().CreateLogger(name),
            services.GetRequiredService<IHostApplicationLifetime>()));
        builder.Services.AddHostedService(services => services.GetRequiredService<Worker>());
        IHost host = builder.Build();
        Worker worker = host.Services.GetRequiredService<Worker>();
        await host.RunAsync();
        return worker.Failure switch
        {
            null => ExitStatus.Done,
            InputException refused => throw new InputException(refused.Problems),
            _ => ExitStatus.Failed,
        };
    }

    [LoggerMessage(LogLevel.Critical, "The service has failed, and exits so that it is restarted.")]
    private static partial void LogFailed(ILogger log, Exception error);

    // Left to itself, the host exits with status 0 after a worker's exception, and systemd would not restart it.
    private sealed class Worker(Func<ILogger, CancellationToken, Task> work, ILogger log, IHostApplicationLifetime lifetime)
        : BackgroundService
    {
        public Exception? Failure { get; private set; }

        protected override async Task ExecuteAsync(CancellationToken stoppingToken)
        {
            try
            {
                await work(log, stoppingToken);
            }
            catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
            {
                // Asked to stop.
            }
            catch (Exception error)
            {
                Failure = error;
                if (error is not InputException)
                    LogFailed(log, error);
            }

            lifetime.StopApplication();
        }
    }
}
