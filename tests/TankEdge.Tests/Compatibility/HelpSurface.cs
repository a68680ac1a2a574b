using System.Text.RegularExpressions;

namespace TankEdge.Tests.Compatibility;

/// <summary>The commands with their arguments, flags and choices, as the help gives them.</summary>
internal static partial class HelpSurface
{
    public static async Task<Surface> ReadAsync()
    {
        Surface surface = new();
        await AddCommandAsync(surface, []);
        return surface;
    }

    private static async Task AddCommandAsync(Surface surface, string[] words)
    {
        string help = (await Tool.RunAsync([.. words, "--help"])).Output.ReplaceLineEndings("\n");
        string command = string.Join(' ', ["tankedge", .. words]);
        List<string> lines = [command];
        foreach ((int index, Match argument) in Argument().Matches(Rows(help, "Usage").First()).Index())
        {
            string name = $"{command} argument {index + 1}";
            lines.Add($"{name} {argument.Groups["name"]}");
            if (argument.Groups["optional"].Success)
                lines.Add($"{name} is optional");
            if (argument.Groups["repeats"].Success)
                lines.Add($"{name} repeats");
        }

        foreach ((int index, string row) in Rows(help, "Arguments").Index())
            lines.AddRange(Choices(row).Select(choice => $"{command} argument {index + 1} = {choice}"));
        foreach (string row in Rows(help, "Options"))
            lines.AddRange(OptionLines(command, row));
        lines.ForEach(line => surface.Add(Surface.Commands, line));
        foreach (string row in Rows(help, "Commands"))
            await AddCommandAsync(surface, [.. words, row.Split(' ', ',')[0]]);
    }

    private static IEnumerable<string> OptionLines(string command, string row)
    {
        string form = row.Split("  ")[0];
        foreach (string flag in form.Split(' ', ',').Where(word => word.StartsWith('-')))
        {
            yield return $"{command} {flag}: {(form.Contains('<', StringComparison.Ordinal) ? "value" : "switch")}";
            if (!form.Contains("(REQUIRED)", StringComparison.Ordinal))
                yield return $"{command} {flag} is optional";
            foreach (string choice in Choices(row))
                yield return $"{command} {flag} = {choice}";
        }
    }

    // The built-in scenarios and the strategies are listed in a sentence, and other choices between bars.
    private static string[] Choices(string row) =>
        row.Split(' ')[0] is "<SCENARIO>" or "--strategy"
            ? ListedChoices().Match(row).Value.Split(", ", StringSplitOptions.RemoveEmptyEntries)
            : BarredChoices().Match(row).Value.Split('|', StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<string> Rows(string help, string heading) =>
        help.Split('\n')
            .SkipWhile(line => line != $"{heading}:")
            .Skip(1)
            .TakeWhile(line => line.Length > 0)
            .Select(line => line.Trim());

    [GeneratedRegex(@"(?<optional>\[)?<(?<name>[^>]+)>(?<repeats>\.\.\.)?")]
    private static partial Regex Argument();

    [GeneratedRegex("[a-z0-9-]+(, [a-z0-9-]+){3,}")]
    private static partial Regex ListedChoices();

    [GeneratedRegex(@"(?<=<)[^<>|]+(\|[^<>|]+)+(?=>)")]
    private static partial Regex BarredChoices();
}
