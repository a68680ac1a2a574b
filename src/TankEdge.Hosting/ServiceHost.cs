using System.Globalization;
using System.Net;
using System.Runtime.InteropServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Hosting.WindowsServices;
using Microsoft.Extensions.Logging;
using TankEdge.Core.Problems;
using TankEdge.Hosting.Stepping;

namespace TankEdge.Hosting;

/// <summary>What the host gives a service's work.</summary>
/// <param name="FeedWatchdog">
/// To be called after each healthy cycle, and from nowhere else. The first call also says that the service is ready.
/// </param>
public sealed record ServiceContext(ILogger Log, Action FeedWatchdog, CancellationToken Stopping);

/// <summary>
/// What the edge and the coordinator share as services: the generic host, logging, the watchdog, the exit status.
/// </summary>
public static partial class ServiceHost
{
    /// <summary>
    /// The entry point of a service. Its arguments are its settings file, and for tests a factor on time.
    /// </summary>
    public static Task<int> MainAsync(string usage, string[] arguments, Func<string, double?, Task<int>> run) =>
        MainAsync(usage, arguments, run, null);

    /// <summary>The same, for a service that can also take its time from a rig.</summary>
    public static async Task<int> MainAsync(
        string usage,
        string[] arguments,
        Func<string, double?, Task<int>> run,
        Func<string, IPEndPoint, Task<int>>? followRig
    )
    {
        IPEndPoint? rig =
            followRig is not null && arguments is [_, RigClock.Flag, var address]
                ? RigClock.ParseAddress(address)
                : null;
        double? speed =
            arguments is [_, "--accelerate", var text]
            && double.TryParse(text, CultureInfo.InvariantCulture, out double factor)
            && factor >= 1
                ? factor
                : null;
        if (arguments is not [[not '-', ..] path, .. var rest] || (rest.Length > 0 && speed is null && rig is null))
        {
            bool asked = arguments is ["--help" or "-h"];
            await (asked ? Console.Out : Console.Error).WriteLineAsync(
                $"Usage: {usage} [--accelerate FACTOR]{(followRig is null ? "" : $" [{RigClock.Flag} IP:PORT]")}"
            );
            return asked ? ExitStatus.Done : ExitStatus.BadInput;
        }

        try
        {
            return await (rig is null || followRig is null ? run(path, speed) : followRig(path, rig));
        }
        catch (InputException refused)
        {
            await Console.Error.WriteLineAsync(refused.Message);
            return ExitStatus.BadInput;
        }
    }

    /// <summary>Runs the work until a signal or the service manager stops it, and returns the exit status.</summary>
    /// <param name="warnings">What was found in the settings file, to be logged first.</param>
    /// <exception cref="InputException">The work refused its input.</exception>
    public static async Task<int> RunAsync(string name, ProblemList warnings, Func<ServiceContext, Task> work)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder
            .Logging.AddFilter("Microsoft", LogLevel.Warning)
            .AddSimpleConsole(console =>
            {
                console.SingleLine = true;
                console.UseUtcTimestamp = true;
                console.TimestampFormat = "yyyy-MM-ddTHH:mm:ssZ ";
            });
        builder.Services.AddSystemd().AddWindowsService(service => service.ServiceName = $"tankedge-{name}");
        CycleNotifier systemd = new(new SystemdNotifier());
        builder.Services.AddSingleton<ISystemdNotifier>(systemd);
        builder.Services.AddSingleton(services => new Worker(
            work,
            systemd,
            services.GetRequiredService<ILoggerFactory>().CreateLogger(name),
            services.GetRequiredService<IHostApplicationLifetime>()
        ));
        builder.Services.AddHostedService(services => services.GetRequiredService<Worker>());
        IHost host = builder.Build();
        Worker worker = host.Services.GetRequiredService<Worker>();
        foreach (Problem warning in warnings.All)
            LogProblem(worker.Log, warning);

        // Left alone, a terminal that closes would end the process at once, with the outputs as they stand.
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            worker.Lifetime.StopApplication();
        });
        await host.RunAsync();
        return worker.Failure switch
        {
            null => ExitStatus.Done,
            InputException refused => throw new InputException(refused.Problems),
            _ => ExitStatus.Failed,
        };
    }

    [LoggerMessage(LogLevel.Warning, "{Problem}")]
    public static partial void LogProblem(ILogger log, Problem problem);

    [LoggerMessage(LogLevel.Critical, "The service has failed, and exits so that it is restarted.")]
    private static partial void LogFailed(ILogger log, Exception error);

    // The host would say that the service is ready as soon as it has started, before anything is under control.
    private sealed class CycleNotifier(SystemdNotifier systemd) : ISystemdNotifier
    {
        private static readonly ServiceState Watchdog = new("WATCHDOG=1");

        private bool isReady;

        public bool IsEnabled => systemd.IsEnabled;

        public void Notify(ServiceState state)
        {
            if (state.ToString() != ServiceState.Ready.ToString())
                systemd.Notify(state);
        }

        public void NoteCycle()
        {
            if (!isReady)
                systemd.Notify(ServiceState.Ready);
            isReady = true;
            systemd.Notify(Watchdog);
        }
    }

    // Left to itself, the host exits with status 0 after a worker's exception, and systemd would not restart it.
    private sealed class Worker(
        Func<ServiceContext, Task> work,
        CycleNotifier systemd,
        ILogger log,
        IHostApplicationLifetime lifetime
    ) : BackgroundService
    {
        public ILogger Log => log;

        public IHostApplicationLifetime Lifetime => lifetime;

        public Exception? Failure { get; private set; }

        protected override async Task ExecuteAsync(CancellationToken stoppingToken)
        {
            try
            {
                await work(new ServiceContext(log, systemd.NoteCycle, stoppingToken));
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

            // Windows restarts a service only if it ends without reporting that it has stopped.
            if (Failure is not null && WindowsServiceHelpers.IsWindowsService())
                Environment.Exit(ExitStatus.Failed);
            lifetime.StopApplication();
        }
    }
}
