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

    /// <summary>The year 2010, as the valley's four gauges recorded it.</summary>
    public static RunSetup Year(string name, string strategy)
    {
        Scenario scenario = Read(name, strategy);
        string rain = Repository.SharedData("luxembourg/haute-sure-2010.csv");
        ProblemList problems = new();
        return new RunSetup(
            scenario,
            Weather.Recorded(
                scenario,
                RainFile.Read(rain, new RainFileOptions { Stamp = RainStamp.End }, problems),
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

    /// <summary>The capacity scenario with BSM1's sludge, which bears far more than the design flow.</summary>
    public static Scenario WithGoodSludge()
    {
        string text = ScenarioFile.Find("haute-sure-capacity").Text;
        text = text.Replace("settlingPercent: 56.4", "settlingPercent: 100", StringComparison.Ordinal);
        return ScenarioFile.Read(
            SourceFile.FromText("good.yaml", text + "plant: {settlingPercent: 100}\n"),
            new ProblemList()
        );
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
