using TankEdge.Simulation.Acceptance;
using TankEdge.Simulation.Faults;

namespace TankEdge.Tests.Simulation.Acceptance;

public sealed class ScriptRunTests
{
    // The valve is held at its least opening of 5 %, which passes under 7 L/s. So by 00:30 between 707 and 720 m³ stand
    // on 389.6 m², about 1.83 m, and the tank of 1,948 m³ is full at about 01:22.
    private const string Filling =
        "inflow 400 L/s; duration 2 h; set the opening to 0 % at 00:01 for 100 min; cut the link at 01:30\n";

    [Theory]
    [InlineData("manual at 00:30", "safe at 00:30", "Found mode manual at T2 at 00:30.")]
    [InlineData("autonomous by 01:45", "autonomous by 01:40", "not as expected at any time since 01:30")]
    [InlineData("manual from 00:05 to 01:40", "manual from 00:05 to 01:50", "Found mode autonomous at T2 at 01:4")]
    [InlineData("never safe", "never manual", "Found mode manual at T2 at 00:01.")]
    [InlineData("never down", "down at 00:30", "Found mode manual")]
    [InlineData("alarm link-down within 6 min", "alarm link-down within 4 min", "at T2 at 01:34")]
    [InlineData(
        "alarm high-level not raised until 01:00",
        "alarm high-level not raised at 01:20",
        "high-level (unacknowledged)"
    )]
    [InlineData(
        "high-level alarm unacknowledged at 01:20",
        "alarm high-level acknowledged at 01:20",
        "high-level (unacknowledged)"
    )]
    [InlineData("no alarm until 01:00", "no alarm throughout", "Found alarm high-level")]
    [InlineData("level between 1.8 and 1.85 m at 00:30", "level above 1.85 m at 00:30", "Found level 1.8")]
    [InlineData("opening about 5 % at 00:30", "opening below 5 % at 00:30", "Found opening 5 %")]
    [InlineData("outflow below 7 L/s at 00:30", "outflow about 7 L/s at 00:30", "Found outflow 4.2")]
    [InlineData("no overflow until 01:15", "no overflow throughout", "Found an overflow")]
    [InlineData("overflow above 800 m3 at 02:00", "overflow below 800 m³ at 02:00", "Found overflow")]
    [InlineData(
        "coordinator alarm tanks-silent by 01:45",
        "no coordinator alarm throughout",
        "Found alarm tanks-silent"
    )]
    public void Each_expectation_of_a_gravity_tank_can_pass_and_fail(string met, string unmet, string found) =>
        AssertDiffer(Scripts.Site("gravity-tank") + Filling, met, unmet, found);

    [Theory]
    [InlineData("pump-station", "2 pumps running at 01:00", "1 pump running at 01:00", "Found pumps 2, 3 running")]
    [InlineData("pump-station", "pump 3 running at 01:00", "pump 1 running at 01:00", "Found pumps 2, 3 running")]
    [InlineData(
        "plant-inlet",
        "oxygen set point about 0.7 mg/L throughout",
        "oxygen above 1 mg/L by 01:00",
        "Found oxygen 0.7 mg/L"
    )]
    public void So_can_those_of_pumps_and_aeration(string example, string met, string unmet, string found) =>
        AssertDiffer(
            $"{Scripts.Site(example)}strategy static; inflow 100 L/s; duration 1 h; "
                + $"{(example == "pump-station" ? "trip pump 1 at 00:00" : "")}\n",
            met,
            unmet,
            found
        );

    [Fact]
    public void An_operator_can_ask_for_a_flow() =>
        AssertDiffer(
            Scripts.Site("gravity-tank") + "inflow 200 L/s; set the outflow to 50 L/s at 00:30 for 1 h\n",
            "outflow about 50 L/s at 01:20",
            "not manual at 01:20",
            "Found mode manual"
        );

    [Theory]
    [InlineData("opening to 40 %")]
    [InlineData("outflow to 50 L/s")]
    public void A_command_at_the_very_start_is_not_lost(string command) =>
        AssertDiffer(
            $"{Scripts.Site("gravity-tank")}set the {command} at 00:00 for 10 min\n",
            "manual by 00:01",
            "manual at 00:12",
            "Found mode coordinated"
        );

    [Fact]
    public void The_next_tank_that_a_site_describes_is_simulated()
    {
        using ScratchFolder folder = new();
        string site = folder.Write(
            "site.yaml",
            File.ReadAllText(Scripts.Example("gravity-tank"))
                .Replace(
                    "depthM: 5\n  volumeM3: 1500\n  outlet: {openFlowLps: 200}",
                    "depthM: 2\n  volumeM3: 100\n  outlet: {openFlowLps: 10}",
                    StringComparison.Ordinal
                )
        );
        AssertDiffer(
            $"site {site}\nstrategy static; pour 200 L/s into T2 at 00:00\n",
            "T1 overflow by 05:00",
            "T1 level below 1 m at 05:00",
            "Found level 2"
        );
    }

    [Fact]
    public void A_rain_file_falls_from_its_first_row_on_the_stated_area()
    {
        using ScratchFolder folder = new();
        string rain = folder.Write(
            "rain.csv",
            "time,rain (mm)\n2023-05-01 14:00,0\n2023-05-01 14:10,20\n2023-05-01 14:20,0\n"
        );

        // 20 mm on 1 ha are 200 m³, or 0.51 m in the tank, and under 10 m³ leave.
        AssertDiffer(
            $"{Scripts.Site("gravity-tank")}rain {rain}\narea 1 ha; set the opening to 0 % at 00:01 for 1 h\n",
            "level between 0.48 and 0.52 m at 01:00",
            "level below 0.4 m at 01:00",
            "Found level"
        );
    }

    [Fact]
    public void A_broken_promise_fails_the_script_and_what_was_undecided()
    {
        AcceptanceScript script = Scripts.Read(
            Scripts.Site("gravity-tank")
                + "inflow 20 L/s; set the opening to 0 % at 00:05 for 1 h; expect no overflow at 00:01; "
                + "expect no overflow at 00:30"
        );
        ScriptResult result = ScriptRun.Of(
            script,
            new PlantedBugs { OnSettings = site => site with { Control = site.Control with { Interlocks = new() } } }
        );
        Assert.Equal([true, false, false], result.Expectations.Select(expectation => expectation.Passed));
        Assert.Contains("promise 1 (interlocks)", result.Expectations[^1].Failure, StringComparison.Ordinal);
    }

    private static void AssertDiffer(string script, string met, string unmet, string found)
    {
        IReadOnlyList<ExpectationResult> results = Scripts
            .Read($"{script}expect {met}\nexpect {unmet}")
            .Run()
            .Expectations;
        Assert.Null(results[0].Failure);
        Assert.Contains(found, results[1].Failure, StringComparison.Ordinal);
        Assert.NotEmpty(results[1].Timeline);
        Assert.Null(results[2].Failure);
    }
}
