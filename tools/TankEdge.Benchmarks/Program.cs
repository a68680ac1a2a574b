using TankEdge.Benchmarks;
using TankEdge.Benchmarks.Load;

if (args is [Bench.ChildFlag, .. var toolArguments])
    return await Bench.RunAsChildAsync(toolArguments);

Dictionary<string, Func<Task>> benchmarks = new()
{
    ["year"] = YearBenchmark.RunAsync,
    ["system"] = SystemBenchmark.RunAsync,
    ["decision"] = DecisionBenchmark.RunAsync,
    ["planner"] = PlannerBenchmark.RunAsync,
    ["goals"] = GoalBenchmark.RunAsync,
    ["reader"] = ReaderBenchmark.RunAsync,
    ["modbus"] = ModbusBenchmark.RunAsync,
    ["edge"] = EdgeBenchmark.RunAsync,
    ["console"] = ConsoleBenchmark.RunAsync,
    ["history"] = HistoryBenchmark.RunAsync,
    ["load"] = LoadBenchmark.RunAsync,
    ["cluster"] = ClusterBenchmark.RunAsync,
};

if (args.Except(benchmarks.Keys).Any())
{
    Console.Error.WriteLine($"Name any of these benchmarks, or none for all: {string.Join(' ', benchmarks.Keys)}");
    return 2;
}

foreach (string name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"== {name}");
    await benchmarks[name]();
}

return 0;
