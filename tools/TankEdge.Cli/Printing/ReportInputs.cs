using System.Reflection;
using TankEdge.Analysis.Reports;
using TankEdge.Files;
using TankEdge.Simulation.Loop;

namespace TankEdge.Cli.Printing;

/// <summary>The section of a report that lets a reader run it again.</summary>
internal static class ReportInputs
{
    /// <param name="arguments">The command line after <c>tankedge</c>.</param>
    /// <param name="sources">Every file that was read, the scenario first.</param>
    public static IReadOnlyList<ReportBlock> Of(
        IEnumerable<string> arguments,
        RunSetup setup,
        IReadOnlyList<LoggedSource> sources
    ) =>
        [
            new ReportHeading("Inputs", StartsPage: true),
            new ReportListing("Command", string.Join(' ', ["tankedge", .. arguments.Select(Quoted)])),
            new ReportTable(
                "Run",
                ["Setting", "Value"],
                [
                    [
                        "TankEdge version",
                        typeof(ReportInputs)
                            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()
                            ?.InformationalVersion
                            ?? "unknown",
                    ],
                    ["Seed", $"{setup.Seed}"],
                    ["Period", $"{setup.Weather.From:yyyy-MM-dd HH:mm} to {setup.Weather.To:yyyy-MM-dd HH:mm} UTC"],
                    ["Control cycle", $"{setup.Scenario.CycleS} s"],
                ]
            )
            {
                HoldsWords = true,
            },
            new ReportTable(
                "Files",
                ["File", "SHA-256"],
                [.. sources.Select(source => (string[])[NameOf(source), source.Sha256])]
            )
            {
                HoldsWords = true,
            },
            .. sources
                .Where(
                    (source, index) =>
                        index == 0 || Path.GetExtension(source.File.Name).ToUpperInvariant() is ".YAML" or ".YML"
                )
                .Select(source => new ReportListing(NameOf(source), source.File.Text)),
        ];

    private static string NameOf(LoggedSource source) =>
        source.IsBuiltIn ? $"{source.File.Name} (built in)" : source.File.Name;

    /// <summary>As a POSIX shell reads it.</summary>
    public static string Quoted(string argument) =>
        argument.Length > 0
        && argument.All(letter => char.IsLetterOrDigit(letter) || "-_./:,=+".Contains(letter, StringComparison.Ordinal))
            ? argument
            : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
