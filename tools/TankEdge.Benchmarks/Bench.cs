using System.Diagnostics;
using System.Globalization;
using TankEdge.Cli.Printing;

namespace TankEdge.Benchmarks;

/// <summary>What the benchmarks share. They run from the root of the checkout.</summary>
internal static class Bench
{
    public const string ChildFlag = "--as-tool";

    /// <summary>The path of a reference file, or null after saying that it is absent.</summary>
    public static string? SharedData(string relativePath)
    {
        string path = Path.Combine("..", "shared", "data", relativePath);
        if (File.Exists(path))
            return path;
        Console.WriteLine($"Skipped: {path} is not on this machine.");
        return null;
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    /// <summary>The CPU seconds of one command in a fresh process, start-up and compilation included.</summary>
    public static async Task<double> CpuSecondsOfToolAsync(params string[] arguments) =>
        (await CostOfToolAsync(arguments)).CpuSeconds;

    /// <summary>The same, with the most memory that the process held.</summary>
    public static async Task<(double CpuSeconds, double PeakMiB)> CostOfToolAsync(params string[] arguments)
    {
        string[] figures = (
            await OutputOfAsync("dotnet", [typeof(Bench).Assembly.Location, ChildFlag, .. arguments])
        ).Split(' ');
        return (
            double.Parse(figures[0], CultureInfo.InvariantCulture),
            double.Parse(figures[1], CultureInfo.InvariantCulture)
        );
    }

    public static async Task<int> RunAsChildAsync(string[] arguments)
    {
        int status = await Cli.CommandLine.RunAsync(
            arguments,
            new Terminal(TextReader.Null, TextWriter.Null, Console.Error)
        );
        using var self = System.Diagnostics.Process.GetCurrentProcess();
        Console.WriteLine($"{Environment.CpuUsage.TotalTime.TotalSeconds} {self.PeakWorkingSet64 >> 20}");
        return status;
    }

    public static async Task<string> OutputOfAsync(string program, params string[] arguments)
    {
        using System.Diagnostics.Process process = Start(program, arguments);
        string output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed: {output}");
    }

    public static System.Diagnostics.Process Start(string program, params string[] arguments) =>
        System.Diagnostics.Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })
        ?? throw new InvalidOperationException($"{program} did not start.");
}
