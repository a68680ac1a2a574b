using CsCheck;
using TankEdge.Control.Decisions;
using TankEdge.Control.Rules;
using TankEdge.Control.Strategies;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control.Rules;

public sealed class RuleTests
{
    private const double Untouched = 0.3;
    private const string Choice = "\nTHEN ORIFICE V SETTING = 1\nELSE ORIFICE V SETTING = 0";

    private readonly RuleTank a = new(Basin.Tank with { OutletIds = ["V"] })
    {
        Names = ["A"],
        GaugeNames = ["G"],
        LevelM = Reading.Of(2),
        RainTotalMm = Reading.Of(0),
    };
    private readonly RuleTank b = new(Basin.Tank)
    {
        Names = ["B"],
        LevelM = Reading.Of(1),
        OutflowM3s = Reading.Of(0.02),
    };
    private readonly RuleTank dead = new(Basin.Tank) { Names = ["X"] };

    // A Saturday.
    private DateTime utc = new(2024, 6, 1, 8, 0, 0, DateTimeKind.Utc);
    private RuleEngine engine = null!;

    // T holds, F does not, and U is unknown.
    [Theory]
    [InlineData("F AND F OR T", 0)]
    [InlineData("T OR F AND F", 0)]
    [InlineData("T AND F OR T", 1)]
    [InlineData("F OR T AND T", 1)]
    [InlineData("U", Untouched)]
    [InlineData("T AND U", Untouched)]
    [InlineData("U OR F", Untouched)]
    [InlineData("U OR T", 1)]
    [InlineData("U AND F", 0)]
    public void Or_binds_tighter_than_and_and_an_unknown_fires_neither_branch(string condition, double opening) =>
        Assert.Equal(
            opening,
            Load(
                    "RULE r\nIF "
                        + string.Concat(
                            condition
                                .Split(' ')
                                .Select(word =>
                                    word switch
                                    {
                                        "T" => "NODE A DEPTH > 1",
                                        "F" => "NODE B DEPTH > 3",
                                        "U" => "NODE X DEPTH > 1",
                                        _ => $"\n{word} ",
                                    }
                                )
                        )
                        + Choice
                )
                .Step()
        );

    [Theory]
    [InlineData("", "node a depth>node b depth")]
    [InlineData("", "NODE A VOLUME = 200")]
    [InlineData("", "NODE A MAXDEPTH >= 4")]
    [InlineData("", "LINK B FLOW <= 0.02 ; m³/s")]
    [InlineData("", "ORIFICE V SETTING = 0.3")]
    [InlineData("", "ORIFICE V STATUS <> OPEN")]
    [InlineData("[OPTIONS]\nRULE_STEP 0:05\n[CONTROLS]", "SIMULATION CLOCKTIME = 8:07:00")]
    [InlineData("", "SIMULATION TIME < 0.1")]
    [InlineData("", "SIMULATION DATE = 06/01/2024")]
    [InlineData("", "SIMULATION DAY = 7")]
    [InlineData("", "SIMULATION MONTH = 6")]
    [InlineData("", "SIMULATION DAYOFYEAR > 5/31")]
    [InlineData("[OPTIONS]\nFLOW_UNITS CFS\n[CONTROLS]", "NODE A DEPTH > 6.56")]
    [InlineData("[OPTIONS]\nFLOW_UNITS LPS\n[PUMPS]\nP9 B J1\n[CONTROLS]", "PUMP P9 FLOW = 20")]
    [InlineData("[STORAGE]\nA 27.5 4\n[CONTROLS]", "NODE A HEAD = 29.5")]
    [InlineData(
        "VARIABLE x = NODE A DEPTH\nVARIABLE y = NODE B DEPTH\nEXPRESSION e = -x^2 + sqrt(8*x) / (y - 3) * abs(-1)",
        "e = -6"
    )]
    public void This_premise_holds(string preamble, string premise) =>
        Assert.Equal(1, Load($"{preamble}\nRULE r\nIF {premise}{Choice}").Step(300));

    [Theory]
    [InlineData("", "", 0.1)]
    [InlineData("", "PRIORITY 0.5", 0.8)]
    [InlineData("PRIORITY 2", "PRIORITY 2", 0.1)]
    public void The_higher_priority_wins_then_the_earlier_rule_and_within_a_rule_the_last_action(
        string first,
        string second,
        double opening
    ) =>
        Assert.Equal(
            opening,
            Load(
                    $"RULE a\nIF NODE A DEPTH > 1\nTHEN ORIFICE V SETTING = 0.9\nAND ORIFICE V SETTING = 0.1\n{first}\n"
                        + "RULE b\nIF NODE A DEPTH > 3\nTHEN ORIFICE V SETTING = 0\n"
                        + $"ELSE ORIFICE V SETTING = 0.8\n{second}"
                )
                .Step()
        );

    [Fact]
    public void Two_rules_without_else_make_a_hysteresis()
    {
        Load(
            "RULE up\nIF NODE A DEPTH > 3\nTHEN PUMP V STATUS = ON\nRULE down\nIF NODE A DEPTH < 1\n"
                + "THEN PUMP V STATUS = OFF"
        );
        Assert.Equal([Untouched, 1, 1, 0, 0], ((double[])[2, 3.5, 2, 0.5, 2]).Select(levelM => Step(levelM: levelM)));
    }

    [Fact]
    public void A_curve_takes_its_input_from_the_last_premise_evaluated()
    {
        Load(
            "RULE r\nIF NODE A DEPTH > 1.5\nOR NODE B DEPTH > 0\nTHEN ORIFICE V SETTING = CURVE c\n[CURVES]\n"
                + "c Control 0 0\nc 2 0.2 3 1"
        );
        Assert.Equal([0.6, 0.1, 1], ((double[])[2.5, 1.2, 3.9]).Select(levelM => Math.Round(Step(levelM: levelM), 9)));
    }

    [Theory]
    [InlineData("s 0:00 0 1:00 1")]
    [InlineData("s 06/01/2024 8:00 0\ns 9:00 1")]
    public void A_time_series_is_interpolated(string series) =>
        Assert.Equal(
            0.25,
            Load($"RULE r\nIF SIMULATION TIME > 0\nTHEN ORIFICE V SETTING = TIMESERIES s\n[TIMESERIES]\n{series}")
                .Step(900),
            1e-6
        );

    [Fact]
    public void A_pid_is_incremental_on_the_relative_error()
    {
        // With dt = 1 min. e = 0.2: 0.5 × (0.2 + 0.2 / 10 + 0.1 × 0.2) = 0.12.
        // e = 0.1: 0.5 × (-0.1 + 0.01 + 0.1 × (0.1 - 0.4)) = -0.06.
        Load(
            "[OPTIONS]\nRULE_STEP 0:01:00\n[CONTROLS]\nRULE r\nIF NODE A DEPTH <> 2.5\n"
                + "THEN ORIFICE V SETTING = PID 0.5 10 0.1"
        );
        Assert.Equal(
            [0.42, 0.42, 0.36],
            [Math.Round(Step(60, 2), 9), Math.Round(Step(30, 2.25), 9), Math.Round(Step(30, 2.25), 9)]
        );
    }

    [Fact]
    public void Time_closed_counts_from_the_switch_and_is_false_while_open()
    {
        Load(
            "RULE shut\nIF ORIFICE V TIMEOPEN > 0:10\nTHEN ORIFICE V SETTING = 0\nRULE open\n"
                + "IF ORIFICE V TIMECLOSED >= 0:15\nTHEN ORIFICE V SETTING = 1"
        );
        Assert.Equal([Untouched, Untouched, 0, 0, 0, 1], Enumerable.Range(0, 6).Select(_ => Step(300)));
    }

    [Theory]
    [InlineData("INTENSITY > 23.9", 1, 0, 0)]
    [InlineData("1HR_PRECIP >= 2", 1, 1, 0)]
    public void Rain_counts_for_as_long_as_the_premise_says(
        string premise,
        double now,
        double after55Minutes,
        double after65Minutes
    )
    {
        Load($"RULE r\nIF GAGE G {premise}{Choice}").Step(300);
        a.RainTotalMm = Reading.Of(2);
        Assert.Equal([now, after55Minutes, after65Minutes], [Step(300), Step(3300), Step(600)]);
    }

    [Fact]
    public void A_calendar_rule_waits_until_the_clock_is_set()
    {
        utc = DateTime.UnixEpoch;
        Assert.Equal(Untouched, Load($"RULE r\nIF SIMULATION MONTH = 1{Choice}").Step());
    }

    [Theory]
    [InlineData("RULE r\nIF NODE A DEPTHX > 1" + Choice, "r:2:11: error: 'DEPTHX' does not belong here")]
    [InlineData(
        "RULE r\nIF NODE A DEPTH > NaN" + Choice,
        "r:2:19: error: 'NaN' does not belong here. Expected a number"
    )]
    [InlineData(
        "RULE r\nIF NODE A DEPTH > 1 AND NODE B DEPTH > 1" + Choice,
        "r:2:21: error: 'AND' does not belong here"
    )]
    [InlineData("RULE r\nIF NODE A DEPTH > 1\nTHEN ORIFICE V SETTING = 30", "r:3:26: error: '30' does not belong here")]
    [InlineData("RULE r\nIF NODE A DEPTH > 1\nTHEN LINK V SETTING = 1", "r:3:6: error: 'LINK' does not belong here")]
    [InlineData(
        "RULE r\nIF NODE A DEPTH > 1\nTHEN ORIFICE V SETTING = CURVE c",
        "r:3:32: error: There is no 'C' under [CURVES]"
    )]
    [InlineData("RULE r\nIF NODE A DEPTH > 1", "r:1:1: error: The rule 'r' is incomplete")]
    [InlineData("RULE r\nIF NODE Z DEPTH > 1" + Choice, "r:2:4: error: No level of 'Z' is known here")]
    [InlineData(
        "RULE r\nIF NODE A DEPTH > 1\nTHEN ORIFICE W SETTING = 1",
        "r:3:14: error: No tank here has the outlet 'W'"
    )]
    [InlineData("EXPRESSION e = 1 + * 2", "r:1:20: error: '*' does not belong here")]
    [InlineData(
        "EXPRESSION e = ((((((((((((((((((((((((((((((((((1",
        "r:1:48: error: The expression nests more than 32"
    )]
    [InlineData("; nothing", "r:1:1: error: There is no rule")]
    [InlineData(
        "RULE r\nIF NODE A DEPTH > 2\nAND NODE A DEPTH <= 2" + Choice,
        "r:1:1: warning: The rule 'r' can never hold"
    )]
    [InlineData(
        "RULE a\nIF NODE A DEPTH > 1\nTHEN PUMP V STATUS = ON\nRULE b\nIF NODE A DEPTH > 2\nTHEN PUMP V STATUS = OFF",
        "r:4:1: warning: The rule 'b' can never win V"
    )]
    [InlineData(
        "RULE a\nIF NODE A DEPTH > 1\nTHEN PUMP V STATUS = ON\nRULE b\nIF NODE A DEPTH < 2\nTHEN PUMP V STATUS = OFF",
        "r:4:1: warning: The rule 'b' conflicts with 'a'"
    )]
    [InlineData(
        "RULE a\nIF NODE A DEPTH > NODE B DEPTH\nTHEN PUMP V STATUS = ON\nRULE b\nIF NODE B DEPTH >= NODE A DEPTH\n"
            + "THEN PUMP V STATUS = OFF",
        "none"
    )]
    public void A_fault_is_reported_with_line_and_column(string text, string message) =>
        Assert.StartsWith(
            message,
            Check(text).All.Select(problem => problem.ToString()).SingleOrDefault("none"),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("")]
    [InlineData("[OPTIONS]\nRULE_MEANING SWMM\nSTART_DATE 6/1/2024\nROUTING_STEP 5\n[PUMPS]\nV A X * ON 1 0.5\n")]
    public void Damaged_rules_are_run_or_refused_with_a_place_and_never_crash(string preamble)
    {
        const string Sound =
            "[OPTIONS]\nFLOW_UNITS LPS\n[CONTROLS]\nVARIABLE x = NODE A DEPTH\nEXPRESSION e = log(x) / (1 - x) ^ 2\n"
            + "RULE r\nIF e > 1\nOR GAGE G 2HR_PRECIP > x\n"
            + "AND SIMULATION DATE > 1/2/2003\nTHEN PUMP V SETTING = PID 1 2 3\nELSE PUMP V SETTING = CURVE c\nAND "
            + "PUMP B SETTING = TIMESERIES s\nPRIORITY 1\n[CURVES]\nc Control 0 0 1 1\n[TIMESERIES]\ns 0 0 1:30 1";
        Damage
            .To([
                "",
                "\n",
                " ",
                "(",
                ")",
                "\"",
                ";",
                "[",
                "=",
                "<",
                "-",
                ":",
                "/",
                "1e12",
                "0",
                "\nRULE ",
                "\nAND ",
                "\nOR ",
                "\nELSE ",
                "\nIF ",
                "x",
            ])
            .SampleSeeded(
                damage =>
                {
                    ProblemList problems = Check(damage(preamble + Sound));
                    Assert.All(problems.All, problem => Assert.True(problem.Place is { Line: > 0, Column: > 0 }));
                    if (problems.ErrorCount == 0)
                        Assert.All([Step(60, 0), Step(60, 1), Step(60, 3)], opening => Assert.InRange(opening, 0, 1));
                },
                5000
            );
    }

    [Fact]
    public void At_a_tank_rules_stay_under_the_ceiling_and_give_way_when_blind_for_long()
    {
        RuleSet? rules = RuleSet.Parse(
            "RULE wet\nIF GAGE THIS INTENSITY > 5\nTHEN ORIFICE THIS SETTING = 0.1\nELSE ORIFICE T SETTING = 1",
            default,
            new ProblemList()
        );
        ControllerRig rig = new ControllerRig(
            With(Basin, Input.RainTotal) with
            {
                Strategy = LocalStrategy.Rules,
                Rules = rules,
            }
        )
            .Level(1)
            .Set(Input.RainTotal, 0)
            .For(60)
            .Expect(Mode.Autonomous, 0.6, ReasonCode.Rule);
        Assert.Equal("Rule wet sets 100 %. The autonomous ceiling holds it to 30 L/s.", rig.Report.Reason);
        rig.Set(Input.RainTotal, 1)
            .For(100)
            .Expect(Mode.Autonomous, 0.1, ReasonCode.Rule)
            .Set(Input.RainTotal, double.NaN)
            .For(900)
            .Expect(Mode.Autonomous, 0.1, ReasonCode.NoRuleActs)
            .For(100)
            .Expect(Mode.Autonomous, 0.6, ReasonCode.Fallback);
    }

    private ProblemList Check(string text)
    {
        ProblemList problems = new();
        if (RuleSet.Parse(text, new Place("r", 1, 1), problems) is { } rules)
            engine = new RuleEngine(rules, [a, b, dead], skipsOthers: false, problems);
        return problems;
    }

    private RuleTests Load(string text)
    {
        Check(text).ThrowIfErrors();
        engine.Advance(utc, 0);
        return this;
    }

    private double Step(double stepS = 60, double? levelM = null)
    {
        a.LevelM = levelM is { } known ? Reading.Of(known) : a.LevelM;
        engine.Advance(utc = utc.AddSeconds(stepS), stepS);
        engine.Evaluate();
        return engine.OutcomeFor(a).Opening;
    }
}
