using System.Text.Json;
using TankEdge.Cli;
using TankEdge.Cli.Printing;

namespace TankEdge.Tests.Support;

internal sealed record ToolResult(int Status, string Output, string Errors)
{
    public JsonElement Json =>
        Status == 0 ? JsonSerializer.Deserialize<JsonElement>(Output) : throw new InvalidOperationException(Errors);

    /// <summary>The number at a dotted path in the JSON output.</summary>
    public double this[string path] =>
        path.Split('.').Aggregate(Json, (parent, name) => parent.GetProperty(name)).GetDouble();
}

/// <summary>
/// Runs the <c>tankedge</c> command line in this process, or one of the executables as a process of its own.
/// </summary>
internal static class Tool
{
    public static Task<ToolResult> RunAsync(params string[] arguments) => PipeAsync("", arguments);

    public static async Task<ToolResult> PipeAsync(string input, params string[] arguments)
    {
        using StringWriter output = new();
        using StringWriter errors = new();
        int status = await CommandLine.RunAsync(
            arguments,
            new Terminal(new StringReader(input), output, TextWriter.Synchronized(errors))
        );
        return new ToolResult(status, output.ToString(), errors.ToString());
    }

    public static ChildProcess Start(string executable, params string[] arguments) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, $"{executable}.dll"), .. arguments]);
}
