using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Acceptance;

/// <summary>A timeline of faults and expectations in plain words, checked and ready to run on virtual time.</summary>
internal sealed class AcceptanceScript
{
    public const string Extension = ".accept";

    private const int LengthMax = 256 << 10;

    private AcceptanceScript(string name, RunSetup setup, TimelineReader timeline)
    {
        Name = name;
        Setup = setup;
        Actions = timeline.Actions;
        Expectations = timeline.Expectations;
    }

    public string Name { get; }

    internal RunSetup Setup { get; }

    internal IReadOnlyList<ScriptAction> Actions { get; }

    internal IReadOnlyList<Expectation> Expectations { get; }

    /// <summary>True for a script's extension, and for a .txt file that begins as a script does.</summary>
    public static bool Recognises(SourceFile file) =>
        Path.GetExtension(file.Name).ToUpperInvariant() switch
        {
            ".ACCEPT" => true,
            ".TXT" => file
                .Text.Split('\n')
                .Select(line => line.Trim())
                .FirstOrDefault(line => line is not ("" or ['#', ..]))
                is { } first
                && ScriptHeader.Keys.Contains(first.Split(' ', '\t', ':')[0], StringComparer.OrdinalIgnoreCase),
            _ => false,
        };

    /// <exception cref="InputException">With the errors in the script and in the files that it names.</exception>
    public static AcceptanceScript Read(SourceFile file, ProblemList problems)
    {
        if (file.Text.Length > LengthMax)
        {
            throw new InputException(
                new Place(file.Name),
                $"The script is larger than the limit of {LengthMax >> 10} KiB.",
                "Split it."
            );
        }

        Sentence[] sentences = [.. Sentence.In(file)];
        ScriptHeader header = new(file, problems);
        ReadEach(sentences.Where(ScriptHeader.Owns), header.Add, problems);

        // Without this, a mistyped 'site' would only show as a script that runs nothing.
        if (
            sentences is [{ Words: [var word, ..] } first, ..]
            && !ScriptHeader.Owns(first)
            && !word.Is("set")
            && !word.Is("start")
            && Spelling.Nearest(word.Text, ScriptHeader.Keys) is { } near
        )
        {
            throw new InputException(
                first.Place,
                $"{Problem.Quote(word.Text)} is not understood here.",
                $"Did you mean '{near}'?"
            );
        }

        Scenario scenario = header.BuildScenario();
        TimelineReader timeline = new(scenario, [.. header.Unlinked], header.DurationS);
        ReadEach(sentences.Where(sentence => !ScriptHeader.Owns(sentence)), timeline.Read, problems);
        if (timeline.Expectations.Count == 0)
        {
            throw new InputException(
                new Place(file.Name),
                "The script expects nothing.",
                "Add a sentence such as 'expect no alarm throughout'."
            );
        }

        double durationS = header.DurationS ?? timeline.LastS;
        return durationS > 0
            ? new AcceptanceScript(file.Name, header.BuildSetup(scenario, durationS), timeline)
            : throw new InputException(
                new Place(file.Name),
                "The script does not say how long to run.",
                "Add a line such as 'duration 6 h'."
            );
    }

    public ScriptResult Run() => ScriptRun.Of(this);

    private static void ReadEach(IEnumerable<Sentence> sentences, Action<Sentence> read, ProblemList problems)
    {
        foreach (Sentence sentence in sentences.TakeWhile(_ => problems.ErrorCount < ProblemList.ListedMax))
        {
            try
            {
                read(sentence);
            }
            catch (InputException refused)
            {
                foreach (Problem problem in refused.Problems)
                    problems.Add(problem);
            }
        }

        problems.ThrowIfErrors();
    }
}
