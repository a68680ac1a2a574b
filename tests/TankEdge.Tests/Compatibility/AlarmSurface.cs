using System.Text.Json;

namespace TankEdge.Tests.Compatibility;

/// <summary>The coordinator's own alarms, as an acceptance script provokes them and then finds them by name.</summary>
internal static class AlarmSurface
{
    // No step makes a planner fail, so the last line holds only that scripts know the name.
    private const string Script = """
        scenario proving-ground
        strategy equal-filling
        duration 6 h
        cut gate's link at 00:10 until 01:00
        expect coordinator alarm tanks-silent by 01:00
        cut gate's downlink at 01:30 until 03:00
        expect coordinator alarm plans-not-taken by 03:00
        break the coordinator's disk at 03:30 for 30 min
        expect coordinator alarm history-failing by 04:00
        start a second coordinator at 04:30
        expect coordinator alarm other-coordinator by 06:00
        expect never coordinator alarm planner-failing
        """;

    public static async Task<Surface> ReadAsync()
    {
        using ScratchFolder folder = new();
        ToolResult result = await Tool.RunAsync("accept", folder.Write("alarms.accept", Script), "--json");
        Assert.True(result.Output.Length > 0, result.Errors);

        Surface surface = new();
        JsonElement script = JsonElement.Parse(result.Output).GetProperty("scripts")[0];
        foreach (JsonElement expectation in script.GetProperty("expectations").EnumerateArray())
        {
            string[] parts = $"{expectation.GetProperty("text")}".Split("coordinator alarm ");
            if (parts is [_, string rest] && expectation.GetProperty("passed").GetBoolean())
                surface.Add(Surface.Alarms, $"coordinator {rest.Split(' ')[0]}");
        }

        return surface;
    }
}
