using System.Globalization;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using TankEdge.Control;
using TankEdge.Control.Fuzzy;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Core.Time;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Benchmarks;

/// <summary>One whole cycle of Astlingen's T2 in steady rain, from raw inputs to scaled outputs.</summary>
public class DecisionBenchmark
{
    private const string ShippedFuzzy = "firmware-config/strategies/tank.fcl";

    private readonly Cycling rules = new("rules", 1);
    private readonly Cycling fuzzy = new("fuzzy", 1);

    // At five minutes a cycle, each one optimises afresh and makes a new prediction.
    private readonly Cycling predictive = new("local-predictive", 300);
    private readonly FuzzyEvaluator evaluator = new(
        FuzzySystem.Parse(File.ReadAllText(ShippedFuzzy), default, new ProblemList())
            ?? throw new InvalidDataException(ShippedFuzzy)
    );

    private int row;

    public static async Task RunAsync()
    {
        IConfig config = ManualConfig
            .CreateEmpty()
            .AddLogger(NullLogger.Instance)
            .AddDiagnoser(MemoryDiagnoser.Default)
            .WithArtifactsPath("artifacts/benchmarks")
            .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
        foreach (BenchmarkReport report in BenchmarkRunner.Run<DecisionBenchmark>(config).Reports)
        {
            string name = report.BenchmarkCase.Descriptor.WorkloadMethod.Name;
            Console.WriteLine(
                $"{name}: {report.ResultStatistics?.Mean / 1000:0.00} µs, "
                    + $"{report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase)} bytes allocated"
            );
        }

        await TimeFuzzyliteAsync();
    }

    [Benchmark]
    public void RulesCycle() => rules.Cycle();

    [Benchmark]
    public void FuzzyCycle() => fuzzy.Cycle();

    [Benchmark]
    public object PredictiveCycleWithPrediction() => predictive.Cycle().Report();

    [Benchmark]
    public void FuzzyInferenceAlone() => evaluator.Evaluate([Grid(++row).Filling, Grid(row).Downstream]);

    private static (double Filling, double Downstream) Grid(int row) =>
        (0.7 + (row % 31 / 100.0), 0.85 + (row % 16 / 100.0));

    // fuzzylite's own benchmark times the inference alone, on the same file and the same inputs.
    private static async Task TimeFuzzyliteAsync()
    {
        if (!File.Exists("/usr/bin/fuzzylite"))
        {
            Console.WriteLine("Skipped: fuzzylite is not installed.");
            return;
        }

        const int Rows = 496;
        string folder = Directory.CreateDirectory("artifacts/benchmarks").FullName;
        string engine = Path.Combine(folder, "tank.fll");
        string inputs = Path.Combine(folder, "tank.fld");
        await Bench.OutputOfAsync("fuzzylite", "-i", ShippedFuzzy, "-if", "fcl", "-o", engine, "-of", "fll");
        await File.WriteAllLinesAsync(
            inputs,
            Enumerable
                .Range(0, Rows)
                .Select(row => $"{Grid(row).Filling} {Grid(row).Downstream} 0")
                .Prepend("filling downstream outflow")
        );
        string[][] table =
        [
            .. (await Bench.OutputOfAsync("fuzzylite", "benchmark", engine, inputs, "20"))
                .Trim()
                .Split('\n')
                .Select(line => line.Split('\t')),
        ];
        double nanoseconds = double.Parse(table[^1][Array.IndexOf(table[^2], "mean(t)")], CultureInfo.InvariantCulture);
        Console.WriteLine($"fuzzylite, inference alone: {nanoseconds / Rows / 1000:0.00} µs");
    }

    private sealed class Cycling(string strategy, double cycleS)
    {
        private readonly TankController controller = new(
            Strategy
                .Apply(
                    ScenarioFile.Read(ScenarioFile.Find("astlingen"), new ProblemList()),
                    strategy,
                    new ProblemList()
                )
                .Sites[1]
                .Control,
            boot: 1
        );

        private readonly FieldInputs inputs = new();
        private readonly FieldOutputs outputs = new();
        private double nowS;

        public TankController Cycle()
        {
            nowS += cycleS;
            double levelM = 4.3 + (0.5 * Math.Sin(nowS / 5000));
            inputs[new InputPoint(Input.Level)] = new RawInput(Reading.Of(levelM));
            inputs[new InputPoint(Input.Outflow)] = new RawInput(
                Reading.Of(controller.Decision.Opening * 140 * Math.Sqrt(levelM / 5))
            );
            inputs[new InputPoint(Input.ValvePosition)] = new RawInput(Reading.Of(controller.Decision.Opening));
            inputs[new InputPoint(Input.RainTotal)] = new RawInput(Reading.Of(nowS / 3600));
            controller.Sense(inputs, new Moment(nowS, DateTime.UnixEpoch.AddYears(50)));
            controller.Decide();
            controller.Write(outputs);
            return controller;
        }
    }
}
