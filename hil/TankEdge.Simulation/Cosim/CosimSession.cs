using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TankEdge.Control.Decisions;
using TankEdge.Core;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Core.Time;
using TankEdge.Edge.Node;
using TankEdge.Files.Tables;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Cosim;

/// <summary>
/// The <c>cosim</c> harness: the caller owns the plant and the clock, and trades one JSON line for one.
/// </summary>
public sealed partial class CosimSession : IDisposable
{
    private const int LineLengthMax = 1 << 20;
    private const string Example =
        """Send one object a line, such as {"time":"2000-10-14T13:10:00Z","tanks":{"T2":{"levelM":1.84}}}.""";

    private readonly string[] tankIds;
    private readonly IReadOnlyList<string> gauges;
    private readonly CosimField[] fields;
    private readonly IReadOnlyList<TankOutlet>[] outlets;
    private readonly string[][] points;
    private readonly ControlSystem control;
    private readonly HashSet<string> strangers = [];
    private DateTime? first;
    private DateTime? previous;
    private int lineNumber;

    public CosimSession(Scenario scenario, bool noLink = false)
    {
        tankIds = [.. scenario.Sites.Select(site => site.Id)];
        gauges = scenario.Network.Gauges;
        Scenario adapted = scenario with
        {
            Sites = [.. scenario.Sites.Select(CosimField.Adapt)],
            Imperfections = new Imperfections(),
        };
        fields = [.. adapted.Sites.Zip(scenario.Network.Tanks, (site, tank) => new CosimField(site, tank.Gauge))];
        outlets = [.. scenario.Sites.Select(site => site.Control.Tank.Outlet.Parts)];
        points = [.. scenario.Sites.Select(site => site.Control.OwnPoints.Select(own => own.Point.Name).ToArray())];
        control = new ControlSystem(adapted, fields, noLink, seed: 1);
    }

    private Place Here => new("standard input", lineNumber);

    /// <summary>Answers each line as it comes, until the input ends.</summary>
    /// <exception cref="InputException">A line is not JSON, or its time is missing or runs backward.</exception>
    public void Run(TextReader input, TextWriter output, TextWriter warnings)
    {
        while (ReadLine(input) is { } line)
        {
            if (string.IsNullOrWhiteSpace(line))
                continue;
            output.WriteLine(Answer(line, warnings));
            output.Flush();
        }
    }

    public void Dispose() => control.Dispose();

    // Python's json module writes these bare words for numbers that are not finite. They are failed readings.
    [GeneratedRegex(@"(?<=:\s*)(NaN|-?Infinity)(?=\s*[,}])")]
    private static partial Regex NotANumber();

    private static JsonObject Describe(Decision decision) =>
        new()
        {
            ["opening"] = decision.Opening,
            ["mode"] = Names.Of(decision.Mode),
            ["reason"] = decision.Reason.ToString(),
        };

    private string? ReadLine(TextReader input)
    {
        lineNumber++;
        StringBuilder line = new();
        for (int letter = input.Read(); letter != '\n'; letter = input.Read())
        {
            if (letter < 0)
                return line.Length > 0 ? line.ToString() : null;
            if (line.Append((char)letter).Length > LineLengthMax)
                throw new InputException(Here, "The line is longer than 1 MiB.", Example);
        }

        return line.ToString();
    }

    private string Answer(string line, TextWriter warnings)
    {
        using JsonDocument document = Parse(line);
        (string timeText, DateTime utc) = ReadTime(document.RootElement);
        WarnOfStrangers(document.RootElement, "tanks", tankIds, warnings);
        WarnOfStrangers(document.RootElement, "rainMm", gauges, warnings);
        foreach ((int site, string id) in tankIds.Index())
        {
            JsonElement readings = CosimField.Member(CosimField.Member(document.RootElement, "tanks"), id);
            WarnOfStrangers(readings, "points", points[site], warnings);
            WarnOfStrangers(readings, "outlets", [.. outlets[site].Select(outlet => outlet.Id)], warnings);
        }
        foreach (CosimField field in fields)
            field.Take(document.RootElement);
        first = first ?? utc;
        previous = utc;
        control.RunCycle(new Moment((utc - first.Value).TotalSeconds, utc));

        JsonObject tanks = [];
        foreach ((int site, EdgeNode edge) in control.Edges.Index())
        {
            JsonObject tank = Describe(edge.Decision);
            tanks[tankIds[site]] = tank;
            foreach ((int index, TankOutlet outlet) in outlets[site].Index())
                (tank["outlets"] ??= new JsonObject())[outlet.Id] = Describe(edge.DecisionOf(index));
        }

        return new JsonObject { ["time"] = timeText, ["tanks"] = tanks }.ToJsonString();
    }

    private JsonDocument Parse(string line)
    {
        try
        {
            return JsonDocument.Parse(NotANumber().Replace(line.TrimStart('\uFEFF'), "null"));
        }
        catch (JsonException error)
        {
            throw new InputException(
                Here with
                {
                    Column = (int)(error.BytePositionInLine ?? 0) + 1,
                },
                "This is not valid JSON.",
                Example
            );
        }
    }

    private (string Text, DateTime Utc) ReadTime(JsonElement line)
    {
        string text =
            line.ValueKind == JsonValueKind.Object && line.TryGetProperty("time", out JsonElement time)
                ? time.ToString()
                : "";
        if (!TimeCell.TryParse(text, out DateTime utc))
            throw new InputException(Here, "The line has no ISO 8601 'time'.", Example);
        return utc < previous
            ? throw new InputException(
                Here,
                $"The time goes back from {previous:s} to {utc:s}.",
                "Send the steps in order."
            )
            : (text, utc);
    }

    private void WarnOfStrangers(JsonElement line, string key, IReadOnlyList<string> known, TextWriter warnings)
    {
        if (CosimField.Member(line, key) is not { ValueKind: JsonValueKind.Object } group)
            return;
        foreach (JsonProperty member in group.EnumerateObject())
        {
            if (!known.Contains(member.Name) && strangers.Count < ProblemList.ListedMax && strangers.Add(member.Name))
            {
                warnings.WriteLine(
                    new Problem(
                        Here,
                        $"{key}: {Problem.Quote(member.Name)} is not in the scenario, and is ignored.",
                        Spelling.Suggest(member.Name, known),
                        IsWarning: true
                    )
                );
            }
        }
    }
}
