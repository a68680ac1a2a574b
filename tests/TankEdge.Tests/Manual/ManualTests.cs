using System.CommandLine;
using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Text.RegularExpressions;
using TankEdge.Cli;
using TankEdge.Cli.Printing;

namespace TankEdge.Tests.Manual;

/// <summary>The manual's commands and links, taken from its pages.</summary>
public sealed partial class ManualTests
{
    private static readonly RootCommand Tool = CommandLine.Build(
        new Terminal(TextReader.Null, TextWriter.Null, TextWriter.Null)
    );

    private static IEnumerable<string> Pages =>
        Directory.GetFiles(Repository.PathTo("docs"), "*.md").Append(Repository.PathTo("README.md"));

    /// <summary>
    /// As a reader would: in an empty folder, in order, with the page's YAML saved under the name that it gives.
    /// </summary>
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("start.md")]
    [InlineData("your-network.md")]
    public async Task A_guide_works_as_written(string page)
    {
        using ScratchFolder folder = new();
        string text = File.ReadAllText(Repository.PathTo($"docs/{page}"));
        folder.Write("model.inp", Brookside.Metric);
        foreach (Match saved in SavedFile().Matches(text))
            folder.Write(saved.Groups[1].Value, saved.Groups[2].Value);

        // The demo has a test of its own, since it runs in real time.
        string[][] commands = [.. CommandsOf(text).Where(words => words[0] != "demo")];
        Assert.NotEmpty(commands);
        foreach (string[] words in commands)
        {
            using ChildProcess run = new(
                new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "tankedge.dll"), .. words])
                {
                    WorkingDirectory = folder.Root,
                }
            );
            Assert.True(await run.ExitAsync() == 0, $"{string.Join(' ', words)}\n{run.Output}\n{run.Errors}");
        }
    }

    [Fact]
    public async Task The_acceptance_script_passes_beside_a_new_site_file()
    {
        using ScratchFolder folder = new();
        string script = File.ReadAllText(Repository.PathTo("docs/acceptance.md")).Split("```")[1]["text".Length..];
        await Support.Tool.RunAsync("init", folder.PathTo("site.yaml"));
        ToolResult result = await Support.Tool.RunAsync("accept", folder.Write("link.accept", script));
        Assert.True(result.Status == 0, result.Output + result.Errors);
    }

    [Fact]
    public void Every_command_in_a_block_is_accepted() =>
        Assert.Empty(
            Pages
                .SelectMany(page => CommandsOf(File.ReadAllText(page)))
                .SelectMany(words =>
                    Tool.Parse(words).Errors.Select(error => $"{string.Join(' ', words)}: {error.Message}")
                )
        );

    [Fact]
    public void Every_command_and_flag_in_running_text_exists()
    {
        string[] anyFlag =
        [
            .. Tool.Subcommands.SelectMany(command => command.Options).Select(option => option.Name),
            "--help",
        ];
        foreach (
            string[] words in Pages
                .SelectMany(page => InlineCode().Matches(File.ReadAllText(page)))
                .Select(code => code.Groups[1].Value.Split(' '))
        )
        {
            string[] rest = words is ["tankedge", _, ..] ? words[1..] : words;
            Command? command = Tool.Subcommands.FirstOrDefault(known => known.Name == rest[0]);
            Assert.True(command is not null || words is not ["tankedge", not "COMMAND", ..], string.Join(' ', words));
            if (command is not null || words[0].StartsWith("--", StringComparison.Ordinal))
            {
                Assert.All(Flag().Matches(string.Join(' ', rest)), flag =>
                    Assert.Contains(
                        flag.Value,
                        command?.Options.Select(option => option.Name).Append("--help") ?? anyFlag
                    )
                );
            }
        }
    }

    [Fact]
    public void The_reference_names_every_command_and_the_README_every_page()
    {
        Assert.All(Tool.Subcommands, command =>
            Assert.Contains(
                $"`{command.Name}`",
                File.ReadAllText(Repository.PathTo("docs/commands.md")),
                StringComparison.Ordinal
            )
        );
        Assert.All(Pages.SkipLast(1), page =>
            Assert.Contains(
                $"(docs/{Path.GetFileName(page)})",
                File.ReadAllText(Repository.PathTo("README.md")),
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() =>
        Assert.Empty(
            from page in Pages
            from link in Link().Matches(File.ReadAllText(page))
            let target = link.Groups[1].Length == 0
                ? page
                : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
            where
                !Path.Exists(target)
                || (
                    link.Groups[2].Success
                    && !File.ReadLines(target)
                        .Where(line => line.StartsWith('#'))
                        .Select(AnchorOf)
                        .Contains(link.Groups[2].Value)
                )
            select $"{Path.GetFileName(page)}: {link.Value}"
        );

    private static string AnchorOf(string heading) =>
        string.Concat(
            heading
                .TrimStart('#', ' ')
                .ToLowerInvariant()
                .Replace(' ', '-')
                .Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')
        );

    private static IEnumerable<string[]> CommandsOf(string page) =>
        from block in ShellBlock().Matches(page)
        from line in block.Groups[1].Value.Replace("\\\n", " ", StringComparison.Ordinal).Split('\n')
        where line.StartsWith("tankedge ", StringComparison.Ordinal)
        select CommandLineParser.SplitCommandLine(line.Split(" #")[0]).Skip(1).ToArray();

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex("as `([^`]+)`:\n\n```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex SavedFile();

    [GeneratedRegex("(?<!`)`([^`\n]+)`(?!`)")]
    private static partial Regex InlineCode();

    [GeneratedRegex(@"(?<!\S)--[a-z][a-z-]*")]
    private static partial Regex Flag();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();
}
