using System.Globalization;
using System.Text;
using CsCheck;
using TankEdge.Control.Decisions;
using TankEdge.Control.Fuzzy;
using TankEdge.Control.Strategies;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control.Fuzzy;

public sealed class FuzzyTests
{
    // At x = 2.5, low is 0.75 and high 0.25.
    private const string Small = """
        FUNCTION_BLOCK small
        VAR_INPUT x : REAL; END_VAR
        VAR_OUTPUT y : REAL; END_VAR
        FUZZIFY x TERM low := (0, 1) (10, 0); TERM high := (0, 0) (10, 1); END_FUZZIFY
        DEFUZZIFY y TERM few := TRIAN 0 1 2; TERM many := TRIAN 4 5 6; METHOD : COG; DEFAULT := 9; END_DEFUZZIFY
        RULEBLOCK main
          ACT : PROD;
          RULE 1 : IF x IS low THEN y IS few;
          RULE 2 : IF x IS high THEN y IS many;
        END_RULEBLOCK
        END_FUNCTION_BLOCK
        """;

    [Theory]
    [InlineData("tank-mamdani", 2e-4)]
    [InlineData("tank-sugeno", 1e-6)]
    public void The_reference_files_give_their_tables(string name, double tolerance)
    {
        FuzzyEvaluator evaluator = new(Parse(File.ReadAllText(Repository.SharedData($"fuzzy/{name}.fcl"))));
        double[][] rows = Table(File.ReadAllText(Repository.SharedData($"fuzzy/{name}.fld")));
        Assert.Equal(121, rows.Length);
        Assert.All(rows, row => Assert.Equal(row[2], Evaluate(evaluator, row[..2]), tolerance));
    }

    [Fact]
    public async Task Random_controllers_agree_with_fuzzylite()
    {
        string fuzzylite = Peers.Program("fuzzylite", "fuzzylite");
        using ScratchFolder folder = new();
        double worst = 0;
        for (int seed = 1; seed <= 150; seed++)
        {
            Random random = new(seed);
            string fcl = RandomController(random);
            string inputs = string.Concat(
                Enumerable
                    .Range(0, 25)
                    .Select(_ =>
                        $"{random.NextDouble():0.000} {random.NextDouble():0.000} {random.NextDouble():0.000}\n"
                    )
            );
            using ChildProcess peer = new(
                fuzzylite,
                "-i",
                folder.Write("c.fcl", fcl),
                "-if",
                "fcl",
                "-of",
                "fld",
                "-d",
                folder.Write("c.fld", inputs),
                "-decimals",
                "9"
            );
            await peer.ExitAsync();
            double[][] rows = Table(peer.Output);
            Assert.True(rows.Length == 25, peer.Output);
            FuzzyEvaluator evaluator = new(Parse(fcl));
            worst = Math.Max(worst, rows.Max(row => Math.Abs(row[3] - Evaluate(evaluator, row[..3]))));
            Assert.True(worst <= 0.005, $"Seed {seed} is off by {worst}:\n{fcl}");
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"The largest difference is {worst:P3} of the range.");
    }

    // Two triangles of equal shape, scaled to 0.75 and 0.25, balance at 0.75 × 1 + 0.25 × 5.
    [Theory]
    [InlineData("", "", 2)]
    [InlineData("METHOD : COG", "(* a\ncomment *) method /* another */ : cog // and a third\n", 2)]
    [InlineData("IF x IS high", "If NOT (X is LOW Or x IS low)", 2)]
    [InlineData("IF x IS high", "if x is not low", 2)]
    [InlineData("IF x IS high", "if x is somewhat high", 2.6)]
    [InlineData("y IS few;", "y IS few WITH 0.33333333;", 3)]
    [InlineData("TRIAN 4 5 6", "trape 4 4 6 6", 2.6)]
    [InlineData("TRIAN 0 1 2; TERM many := TRIAN 4 5 6", "GAUSS 1 0.5; TERM many := Gaussian 5 0.5", 2)]
    [InlineData("COG;", "COG; RANGE := (0..3);", 1)]
    [InlineData("COG;", "MM;", 1)]
    [InlineData("COG;", "COA;", 1.1835)]
    [InlineData("TRIAN 0 1 2; TERM many := TRIAN 4 5 6", "1; TERM many := Linear 2 0", 2)]
    [InlineData("ACT : PROD;", "RULE 3 : IF x IS high THEN y IS many; ACT : PROD; ACCU : BSUM;", 2.6)]
    [InlineData("ACT : PROD;", "RULE 3 : IF x IS high THEN y IS many; ACT : PROD; ACCU : MAX;", 2)]
    [InlineData("(0, 1) (10, 0); TERM high := (0, 0) (10, 1)", "(0, 1) (1, 0); TERM high := (9, 0), (10, 1)", 9)]
    public void A_dialect_or_a_method_gives_the_value_worked_out_by_hand(string from, string to, double expected) =>
        Assert.Equal(
            expected,
            Evaluate(
                new FuzzyEvaluator(Parse(from.Length == 0 ? Small : Small.Replace(from, to, StringComparison.Ordinal))),
                [2.5]
            ),
            0.006
        );

    [Theory]
    [InlineData("x IS low", "x IS lwo", "f:8:20: error: 'lwo' is not a term of x.")]
    [InlineData("x IS low", "z IS low", "f:8:15: error: 'z' is not a declared input.")]
    [InlineData("(10, 0)", "(10, 2)", "f:4:30: error: This point does not fit.")]
    [InlineData("TRIAN 0 1 2", "TRIAN 2 1 0", "f:5:25: error: 'TRIAN' with these 3 numbers is not a term.")]
    [InlineData("TRIAN 0 1 2", "1", "f:3:12: error: The terms of 'y' do not fit its method.")]
    [InlineData("  ACT", "  (* ACT", "f:7:3: error: This comment is never closed.")]
    [InlineData("END_FUNCTION_BLOCK", "", "f:11:1: error: The file ends too early.")]
    [InlineData(
        "IF x IS low",
        "IF (((((((((((((((((((((((((((((((((((((",
        "f:8:47: error: The condition nests more than 32"
    )]
    public void A_fault_is_reported_with_line_and_column(string from, string to, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<InputException>(() => Parse(Small.Replace(from, to, StringComparison.Ordinal))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_damaged_file_is_run_or_refused_with_a_place_and_never_crashes() =>
        Gen.Select(
                Gen.Int[0, 99],
                Damage.To([
                    "",
                    " ",
                    "\n",
                    "(",
                    ")",
                    ";",
                    ":",
                    ":=",
                    "..",
                    "(*",
                    "//",
                    "-",
                    "0",
                    "1e12",
                    " not ",
                    " and ",
                    " with ",
                    "COA",
                    "LM",
                    "inf",
                ])
            )
            .SampleSeeded(
                sample =>
                {
                    ProblemList problems = new();
                    if (
                        FuzzySystem.Parse(
                            sample.Item2(sample.Item1 < 50 ? Small : RandomController(new Random(sample.Item1))),
                            new Place("f", 1, 1),
                            problems
                        ) is
                        { } system
                    )
                    {
                        Assert.False(
                            double.IsInfinity(Evaluate(new FuzzyEvaluator(system), [.. system.Inputs.Select(_ => 0.4)]))
                        );
                    }
                    else
                    {
                        Assert.True(
                            problems.All.Single(problem => !problem.IsWarning).Place is { Line: > 0, Column: > 0 }
                        );
                    }
                },
                5000
            );

    [Fact]
    public async Task The_command_shows_which_rules_fired_and_how_strongly()
    {
        using ScratchFolder folder = new();
        string file = folder.Write("small.fcl", Small);
        ToolResult result = await Tool.RunAsync("fuzzy", file, "--input", "X=2.5", "--json");
        Assert.Equal(2, result["outputs.y"], 1e-4);
        Assert.Equal(
            [0.75, 0.25],
            result.Json.GetProperty("rules").EnumerateArray().Select(rule => rule.GetProperty("strength").GetDouble())
        );
        Assert.Matches(
            @"2 +0\.250 +IF x IS high THEN y IS many",
            (await Tool.RunAsync("fuzzy", file, "--input", "x=2.5")).Output
        );
        Assert.Contains("Add --input x=VALUE", (await Tool.RunAsync("fuzzy", file)).Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void At_a_tank_the_variables_are_tied_by_name()
    {
        string fcl = Small
            .Replace(" x ", " level ", StringComparison.Ordinal)
            .Replace(" y ", " outflow ", StringComparison.Ordinal)
            .Replace("TRIAN 0 1 2", "0", StringComparison.Ordinal)
            .Replace("TRIAN 4 5 6", "1", StringComparison.Ordinal);
        ControllerRig rig = new ControllerRig(Basin with { Strategy = LocalStrategy.Fuzzy, Fuzzy = Parse(fcl) })
            .Level(4)
            .Cycle()
            .Expect(Mode.Autonomous, 0.4 * 0.3, ReasonCode.Fuzzy);
        Assert.Equal("The strongest fuzzy rule, at 0.60: IF level IS low THEN outflow IS few.", rig.Report.Reason);
        ProblemList problems = new();
        (Basin with { Strategy = LocalStrategy.Fuzzy, Fuzzy = Parse(Small) }).Check(problems);
        Assert.Equal(
            ["A tank has no input 'x'.", "A tank's controller has one output."],
            problems.All.Select(problem => problem.Cause)
        );
    }

    private static FuzzySystem Parse(string text)
    {
        ProblemList problems = new();
        return FuzzySystem.Parse(text, new Place("f", 1, 1), problems) ?? throw new InputException(problems.All);
    }

    private static double Evaluate(FuzzyEvaluator evaluator, double[] inputs)
    {
        evaluator.Evaluate(inputs);
        return evaluator.Output(0).OrNull() ?? double.NaN;
    }

    private static double[][] Table(string fld) =>
        [
            .. fld.Split('\n')
                .Where(line => line is [>= '0' and <= '9', ..])
                .Select(line =>
                    line.Split(' ').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                ),
        ];

    // In fuzzylite's dialect, with three inputs and an output from 0 to 1.
    private static string RandomController(Random random)
    {
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        string Shape()
        {
            double centre = random.NextDouble();
            double width = 0.15 + (0.35 * random.NextDouble());
            return Pick(
                $"({centre - width:0.000}, 0) ({centre:0.000}, 1) ({centre + (width / 2):0.000}, "
                    + $"0.4) ({centre + width:0.000}, 0)",
                $"Triangle {centre - width:0.000} {centre:0.000} {centre + width:0.000}",
                $"Trapezoid {centre - width:0.000} {centre - (width / 3):0.000} {centre + (width / 4):0.000} "
                    + $"{centre + width:0.000}",
                $"Gaussian {centre:0.000} {width / 2:0.000}",
                $"Bell {centre:0.000} {width:0.000} 2",
                $"Sigmoid {centre:0.000} {Pick("-12", "9")}"
            );
        }

        string Terms(Func<string> term) =>
            string.Concat(Enumerable.Range(0, 3).Select(index => $"TERM t{index} := {term()};\n"));
        string Test() => $"{Pick("a", "b", "c")} is {Pick("", "", "", "not ", "very ", "somewhat ")}t{random.Next(3)}";
        bool isSugeno = random.Next(3) == 0;
        StringBuilder fcl = new(
            "FUNCTION_BLOCK random\nVAR_INPUT\na : REAL;\nb : REAL;\nc : REAL;\nEND_VAR\nVAR_OUTPUT\n"
                + "y : REAL;\nEND_VAR\n"
        );
        foreach (string input in (string[])["a", "b", "c"])
            fcl.Append(null, $"FUZZIFY {input}\nRANGE := (0 .. 1);\n{Terms(Shape)}END_FUZZIFY\n");
        fcl.Append(
            null,
            $"DEFUZZIFY y\nRANGE := (0 .. 1);\n{Terms(isSugeno ? () => $"{random.NextDouble():0.000}" : Shape)}METHOD "
                + $": {(isSugeno ? "COGS" : "COG")};\n"
        );
        fcl.Append(null, $"ACCU : {Pick("MAX", "MAX", "BSUM", "NSUM", "ASUM")};\nDEFAULT := 0.5;\nEND_DEFUZZIFY\n");
        fcl.Append(
            null,
            $"RULEBLOCK main\nAND : {Pick("MIN", "PROD", "BDIF")};\nOR : {Pick("MAX", "ASUM", "BSUM")};\n"
                + $"ACT : {Pick("MIN", "PROD")};\n"
        );
        for (int rule = random.Next(3, 10); rule > 0; rule--)
        {
            string condition = Pick(
                Test(),
                $"{Test()} and {Test()}",
                $"{Test()} or {Test()} and {Test()}",
                $"({Test()} or {Test()}) and {Test()}"
            );
            fcl.Append(null, $"RULE {rule} : if {condition} then y is t{random.Next(3)}{Pick("", "", " with 0.4")};\n");
        }

        return fcl.Append("END_RULEBLOCK\nEND_FUNCTION_BLOCK\n").ToString();
    }
}
