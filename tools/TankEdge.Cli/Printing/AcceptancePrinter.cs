using System.Text;
using System.Xml.Linq;
using TankEdge.Simulation.Acceptance;

namespace TankEdge.Cli.Printing;

/// <summary>The results of acceptance scripts, for a person and as JUnit XML.</summary>
internal static class AcceptancePrinter
{
    public static void Print(TextWriter output, ScriptResult result)
    {
        output.WriteLine(Plain(result.Script));
        foreach (ExpectationResult expectation in result.Expectations)
        {
            output.WriteLine($"  {(expectation.Passed ? "ok    " : "FAILED")} {NameOf(expectation)}");
            foreach (string line in DetailsOf(expectation))
                output.WriteLine($"         {line}");
        }
    }

    /// <summary>A suite for each script, and a case for each expectation.</summary>
    public static void WriteJUnit(TextWriter output, IReadOnlyList<ScriptResult> results) =>
        new XDocument(
            new XElement(
                "testsuites",
                Counts([.. results.SelectMany(result => result.Expectations)]),
                results.Select(SuiteOf)
            )
        ).Save(output);

    private static XElement SuiteOf(ScriptResult result) =>
        new(
            "testsuite",
            new XAttribute("name", Plain(result.Script)),
            Counts(result.Expectations),
            result.Expectations.Select(expectation => CaseOf(result.Script, expectation))
        );

    private static XElement CaseOf(string script, ExpectationResult expectation) =>
        new(
            "testcase",
            new XAttribute("name", NameOf(expectation)),
            new XAttribute("classname", Plain(script)),
            expectation.Failure is { } failure
                ? new XElement(
                    "failure",
                    new XAttribute("message", Plain(failure)),
                    string.Join('\n', DetailsOf(expectation))
                )
                : null
        );

    private static XAttribute[] Counts(IReadOnlyList<ExpectationResult> expectations) =>
        [
            new("tests", expectations.Count),
            new("failures", expectations.Count(expectation => !expectation.Passed)),
            new("errors", 0),
        ];

    private static string NameOf(ExpectationResult expectation) =>
        Plain(expectation.Line == 0 ? expectation.Text : $"line {expectation.Line}: {expectation.Text}");

    private static IEnumerable<string> DetailsOf(ExpectationResult expectation) =>
        (
            (string?[])
                [
                    expectation.Failure,
                    expectation.Reason is null ? null : $"The tank's reason: {expectation.Reason}",
                    .. expectation.Timeline,
                ]
        )
            .OfType<string>()
            .Select(Plain);

    // XML cannot hold control characters, half a surrogate pair, U+FFFE or U+FFFF, and a terminal would obey the first.
    private static string Plain(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    Rune.IsWhiteSpace(rune) ? " "
                    : Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? "?"
                    : rune.ToString()
                )
        );
}
