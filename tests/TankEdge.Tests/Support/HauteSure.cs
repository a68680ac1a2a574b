using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Files.Rain;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Support;

internal static class HauteSure
{
    public static Scenario Read(string name, string strategy) =>
        Strategy.Apply(ScenarioFile.Read(ScenarioFile.Find(name), new ProblemList()), strategy, new ProblemList());

    /// <param name="rain">The name of a shared rain file; null for a generated year.</param>
    public static RunSetup Setup(string name, string strategy, string? rain)
    {
        Scenario scenario = Read(name, strategy);
        ProblemList problems = new ProblemList();
        return new RunSetup(
            scenario,
            rain is null
                ? Weather.MadeUp(scenario, seed: 1)
                : Weather.Recorded(
                    scenario,
                    RainFile.Read(Repository.SharedData($"astlingen/rain/{rain}.csv"), new RainFileOptions(), problems),
                    new Place(rain),
                    problems
                )
        );
    }

    /// <summary>Some hours of one storm, which needs no shared file.</summary>
    public static RunSetup Storm(Scenario scenario, double hours = 12, double depthMm = 12)
    {
        DateTime from = new(2024, 10, 1, 0, 0, 0, DateTimeKind.Utc);
        scenario = scenario with { RainGenerator = null, StormMm = depthMm };
        return new RunSetup(scenario, Weather.MadeUp(scenario, seed: 1, from, from.AddHours(hours)));
    }

    /// <summary>The capacity scenario with some of its text replaced.</summary>
    public static Scenario Changed(string text, string replacement)
    {
        string original = ScenarioFile.Find("haute-sure-capacity").Text;
        Assert.Contains(text, original, StringComparison.Ordinal);
        return ScenarioFile.Read(
            SourceFile.FromText("changed.yaml", original.Replace(text, replacement, StringComparison.Ordinal)),
            new ProblemList()
        );
    }
}
