using TankEdge.Control.Rules;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;

namespace TankEdge.Tests.Control.Rules;

/// <summary>The same rules without RULE_MEANING and with SWMM's. Expected values are calculated by hand.</summary>
public sealed class SwmmMeaningTests
{
    private const double FixedOpening = 0.3;
    private const string Choice = "\nTHEN ORIFICE V SETTING = 0.9\nELSE ORIFICE V SETTING = 0.1";
    private const string Depth = "VARIABLE d = NODE A DEPTH\n";
    private const string Swmm = "\n[OPTIONS]\nRULE_MEANING SWMM";
    private const string Own = "\n[OPTIONS]\nRULE_MEANING TANKEDGE";
    private const string Model = "\n[OPTIONS]\nSTART_DATE 06/01/2024\nSTART_TIME 6:00\nEND_DATE 06/02/2024";
    private const string Line = "\n[CURVES]\nc CONTROL 0 0 10 1";

    // The rules start at eight, and are looked at an hour later. The level is 2 m, of 4 m up to the weir.
    [Theory]
    [InlineData("RULE r\nIF NODE A MAXDEPTH > 4.5" + Choice + "\n[STORAGE]\nA 10 5", 0.1, 0.9, 2, "MAXDEPTH")]
    [InlineData("RULE r\nIF SIMULATION TIME > 2.5" + Choice + Model, 0.1, 0.9, 2, "TIME counts")]
    [InlineData("RULE r\nIF ORIFICE V TIMEOPEN > 7" + Choice, 0.1, 0.1, 2, "this timer counts")]
    [InlineData("RULE r\nIF ORIFICE V TIMEOPEN > 7" + Choice + Model, 0.1, 0.9, 2, "this timer counts")]
    [InlineData(
        "VARIABLE t = SIMULATION CLOCKTIME\nEXPRESSION e = t\nRULE r\nIF e < 1" + Choice,
        0.1,
        0.9,
        4,
        "in days"
    )]
    [InlineData(
        "RULE r\nIF SIMULATION CLOCKTIME > 0\nTHEN ORIFICE V SETTING = CURVE c" + Line,
        0.9,
        0.0375,
        2,
        "in days"
    )]
    [InlineData(
        "VARIABLE t = SIMULATION DATE\nEXPRESSION e = t + 0\nRULE r\nIF e = 45444" + Choice,
        0.1,
        0.9,
        4,
        "A DATE"
    )]
    [InlineData(Depth + "EXPRESSION e = sqrt(d - 3)\nRULE r\nIF e = 0" + Choice, FixedOpening, 0.9, 4, "SQRT")]
    [InlineData(Depth + "EXPRESSION e = log(d - 2)\nRULE r\nIF e = 0" + Choice, FixedOpening, 0.9, 4, "LOG")]
    [InlineData(Depth + "EXPRESSION e = asin(d) + 1\nRULE r\nIF e = 0" + Choice, FixedOpening, 0.9, 4, "ASIN")]
    [InlineData(Depth + "EXPRESSION e = (d - 5)^2\nRULE r\nIF e > 1" + Choice, 0.9, 0.1, 4, "A power")]
    [InlineData(Depth + "EXPRESSION e = 1 / (d - 2)\nRULE r\nIF e > 1" + Choice, FixedOpening, 0.9, 4, "A division")]
    [InlineData(Depth + "VARIABLE d2 = NODE A VOLUME\nRULE r\nIF d2 > 9" + Choice, 0.9, 0.1, 2, "takes 'D2' for 'D'")]
    [InlineData(
        "VARIABLE t = PUMP P TIMECLOSED\nEXPRESSION e = t * 2\nRULE r\nIF e < 0" + Choice,
        0.1,
        0.9,
        4,
        "-1e10"
    )]
    [InlineData("RULE r\nIF ORIFICE V STATUS <> CLOSED" + Choice, 0.9, 0.1, 2, "A gate's STATUS")]
    [InlineData("RULE r\nIF LINK V STATUS <> CLOSED" + Choice + "\n[ORIFICES]\nV A B", 0.9, 0.1, 2, "A gate's STATUS")]
    [InlineData("RULE r\nIF OUTLET V SETTING > 0" + Choice, 0.9, 0.1, 2, "An outlet's SETTING")]
    [InlineData(
        "RULE r\nIF SIMULATION CLOCKTIME = 8:53" + Choice + "\n[OPTIONS]\nRULE_STEP 0:10",
        0.9,
        0.1,
        2,
        "RULE_STEP"
    )]
    [InlineData("RULE r\nIF NODE A DEPTH > 3\nTHEN ORIFICE V SETTING = 0", FixedOpening, 1, 3, "fully open")]
    [InlineData(
        "RULE r\nIF NODE A DEPTH > 0\nTHEN ORIFICE V SETTING = TIMESERIES s\n[TIMESERIES]\ns 0 0 10 1" + Model,
        0.1,
        0.3,
        3,
        "This series counts"
    )]
    public void A_gate_gets_each_meaning_and_the_unstated_one_a_warning(
        string text,
        double own,
        double inSwmm,
        int line,
        string cause
    )
    {
        Assert.Equal(own, new Site(text).After(3600).Gate, 1e-6);
        Assert.Equal(own, new Site(text + Own).After(3600).Gate, 1e-6);
        Assert.Equal(inSwmm, new Site(text + Swmm).After(3600).Gate, 1e-6);
        AssertOnlyUnstatedWarns(text, line, cause);
    }

    [Theory]
    [InlineData("", 0, 1)]
    [InlineData("[PUMPS]\nP B X * ON\nQ B X * OFF", 0, 0.5)]
    [InlineData("[PUMPS]\nP B X * OFF 0.5 0.2\nQ B X * OFF 1.5 0.2", 0, 0.5)]
    [InlineData("[PUMPS]\nP B X * ON 3 2\nQ B X * ON 3 2", 0, 0)]
    public void Pumps_start_and_follow_their_depths_as_the_model_says(string pumps, double own, double inSwmm)
    {
        string text = $"RULE r\nIF NODE B DEPTH > 3\nTHEN PUMP P STATUS = OFF\n{pumps}";
        Assert.Equal((own, inSwmm), (new Site(text).After(60).Station, new Site(text + Swmm).After(60).Station));
        AssertOnlyUnstatedWarns(text, 3, "This pump starts off");
        AssertOnlyUnstatedWarns(text, 3, "No rule sets 'Q'");
    }

    [Fact]
    public void A_rule_overrules_a_start_depth_without_restarting_the_timer()
    {
        Site site = new(
            "RULE rest\nIF PUMP P TIMECLOSED < 0:10\nTHEN PUMP P STATUS = OFF\n[PUMPS]\n"
                + "P B X * OFF 0.5 0.2\nQ B X * OFF"
                + Swmm
        );
        Assert.Equal([0, 0.5], [site.After(540).Station, site.After(120).Station]);
    }

    // 6 mm fall between 8:20 and 8:30.
    [Theory]
    [InlineData("1HR_PRECIP > 5", "011000", "001100")]
    [InlineData("15HR_PRECIP > 100", "000000", "001111")]
    public void Past_rain_slides_or_moves_by_whole_hours(string premise, string own, string inSwmm)
    {
        static string ByHalfHour(Site site) =>
            string.Concat(Enumerable.Range(0, 6).Select(half => site.After(half == 0 ? 60 : 1800).Gate == 0.9 ? 1 : 0));
        string text = $"RULE r\nIF GAGE G {premise}{Choice}";
        Assert.Equal((own, inSwmm), (ByHalfHour(new Site(text)), ByHalfHour(new Site(text + Swmm))));
        AssertOnlyUnstatedWarns(text, 2, "Past rain slides");
    }

    [Fact]
    public void A_pid_takes_a_step_for_each_routing_step()
    {
        // A steady error of -0.25 gets the proportional kick at each step: 0.01 × -0.25 × (1 + step / 10 min).
        const string Text =
            "RULE r\nIF NODE A DEPTH <> 1.6\nTHEN ORIFICE V SETTING = PID 0.01 10 0\n[OPTIONS]\nROUTING_STEP 6";
        static double InAMinute(Site site) => -site.After(60).Gate + site.After(60).Gate;
        Assert.Equal(-0.0025 * 1.1, InAMinute(new Site(Text)), 1e-9);
        Assert.Equal(-0.0025 * 1.01 * 10, InAMinute(new Site(Text + Swmm)), 1e-9);
        AssertOnlyUnstatedWarns(Text, 3, "A PID");
    }

    [Theory]
    [InlineData("RULE r\nIF NODE A INFLOW > 1" + Choice, "r:2:4: warning: INFLOW is all")]
    [InlineData(
        "RULE r\nIF NODE A DEPTH > 1\nTHEN PUMP B SETTING = 2\nELSE PUMP B SETTING = 0",
        "r:3:11: warning: A pump's setting"
    )]
    [InlineData(
        "RULE r\nIF NODE A DEPTH > 1" + Choice + "\n[ORIFICES]\nV A B\nW A B",
        "r:3:14: warning: In SWMM this leaves 'W'"
    )]
    public void What_no_tank_can_do_is_warned_of_in_SWMMs_meaning_too(string text, string message)
    {
        Assert.StartsWith(message, Assert.Single(new Site(text).Messages), StringComparison.Ordinal);
        Assert.StartsWith(message, Assert.Single(new Site(text + Swmm).Messages), StringComparison.Ordinal);
        Assert.Empty(new Site(text + Own).Messages);
    }

    [Theory]
    [InlineData("RULE r\nIF NODE A DEPTH > 1\nTHEN WEIR V SETTING = 0.5\nELSE WEIR V SETTING = 1")]
    [InlineData("RULE r\nIF NODE A DEPTH > 1" + Choice + "\n[XSECTIONS]\nV CIRCULAR 0.4")]
    public void A_setting_that_is_a_share_of_a_height_is_warned_of(string text) =>
        AssertOnlyUnstatedWarns(text, 3, "share of the opening's height");

    [Fact]
    public void Rules_that_mean_the_same_get_no_warning() =>
        Assert.Empty(
            new Site(
                Depth
                    + "EXPRESSION e = d / 4 + 2^d\nRULE r\nIF e > 1\nAND SIMULATION CLOCKTIME < 9:30\n"
                    + "OR LINK V FLOW > 1"
                    + Choice
            ).Messages
        );

    [Theory]
    [InlineData("RULE r\nIF NODE A DEPTH > 1")]
    [InlineData(Depth + "EXPRESSION e = sqrt(d) * 0\nRULE r\nIF e > 1")]
    [InlineData("RULE r\nIF GAGE G 1HR_PRECIP > 1")]
    public void A_dead_sensor_fires_no_else_in_SWMMs_meaning_either(string rule)
    {
        Site site = new Site(rule + Choice + Swmm) { IsDead = true }.After(60);
        Assert.Equal(new RuleOutcome(1, null, IsBlind: true), site.Outcome);
    }

    [Fact]
    public void In_another_period_than_the_models_time_counts_from_the_start_of_the_rules()
    {
        Site site = new(
            $"RULE r\nIF SIMULATION TIME > 1{Choice}{Model.Replace("2024", "2020", StringComparison.Ordinal)}{Swmm}"
        );
        Assert.Equal([0.1, 0.9], [site.After(3540).Gate, site.After(120).Gate]);
    }

    [Fact]
    public void Rules_go_on_at_once_when_the_clock_is_put_back()
    {
        Site site = new Site($"RULE r\nIF SIMULATION CLOCKTIME > 8:45{Choice}{Swmm}\nRULE_STEP 0:05").After(3600);
        Assert.Equal(0.9, site.Gate);
        site.ClockError = TimeSpan.FromMinutes(-30);
        Assert.Equal(0.1, site.After(60).Gate);
    }

    [Fact]
    public void SWMMs_meaning_reads_what_SWMM_reads() =>
        Assert.Equal(
            0.2,
            new Site("RULE r\nIF NODES A DEPTHS > 1 m\nTHEN ORIFICE V SETTING IS 0.2" + Swmm).After(60).Gate
        );

    [Theory]
    [InlineData(
        "\n[OPTIONS]\nRULE_MEANING EPA",
        "r:6:14: error: 'EPA' does not belong here. Expected SWMM or TANKEDGE."
    )]
    [InlineData(Swmm + "\nROUTING_STEP 0", "r:7:1: error: ROUTING_STEP is not above zero.")]
    [InlineData(Swmm + "\nSTART_DATE soon", "r:7:12: error: 'soon' does not belong here.")]
    [InlineData("\nRULE s\nIF LINK V VELOCITY > 1" + Choice + Swmm, "r:6:4: error: No tank measures the VELOCITY")]
    public void A_fault_is_reported_with_line_and_column(string more, string message) =>
        Assert.Contains(new Site($"RULE r\nIF NODE A DEPTH > 1{Choice}{more}").Messages, found =>
            found.StartsWith(message, StringComparison.Ordinal)
        );

    private static void AssertOnlyUnstatedWarns(string text, int line, string cause)
    {
        Assert.Contains(new Site(text).Messages, message =>
            message.StartsWith($"r:{line}:", StringComparison.Ordinal)
            && message.Contains(cause, StringComparison.Ordinal)
            && message.Contains("RULE_MEANING", StringComparison.Ordinal)
        );
        Assert.Empty(new Site(text + Own).Messages);
        Assert.Empty(new Site(text + Swmm).Messages);
    }

    /// <summary>A tank with a gate and a station with two pumps, evaluated every minute.</summary>
    private sealed class Site
    {
        private static readonly DateTime Start = new(2024, 6, 1, 8, 0, 0, DateTimeKind.Utc);
        private static readonly Tank Basin = new(StorageCurve.Prismatic(4, 400), Outlet.Throttle(0.1));

        private readonly RuleTank gated = new(Basin with { OutletIds = ["V"], StaticOpening = FixedOpening })
        {
            Names = ["A"],
            GaugeNames = ["G"],
        };

        private readonly RuleTank station = new(Basin with { Outlet = Outlet.Pumps(0.1), OutletIds = ["P", "Q"] })
        {
            Names = ["B"],
            LevelM = Reading.Of(1),
        };

        private readonly RuleEngine engine = null!;
        private int minutes;

        public Site(string text)
        {
            ProblemList problems = new();
            if (RuleSet.Parse(text, new Place("r", 1, 1), problems) is { } rules)
                engine = new RuleEngine(rules, [gated, station], skipsOthers: false, problems);
            Messages = [.. problems.All.Select(problem => problem.ToString())];
        }

        public string[] Messages { get; }

        public bool IsDead { get; init; }

        public TimeSpan ClockError { get; set; }

        public RuleOutcome Outcome => engine.OutcomeFor(gated);

        public double Gate => Outcome.Opening;

        public double Station => engine.OutcomeFor(station).Opening;

        public Site After(int seconds)
        {
            for (int left = seconds / 60; left > 0; left--)
            {
                minutes++;
                gated.LevelM = IsDead ? default : Reading.Of(2);
                gated.RainTotalMm = IsDead ? default : Reading.Of(0.6 * Math.Clamp(minutes - 20, 0, 10));
                engine.Advance(Start.AddMinutes(minutes) + ClockError, 60);
                engine.Evaluate();
            }

            return this;
        }
    }
}
