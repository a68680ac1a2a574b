using System.Text.Json;

namespace TankEdge.Tests.Compatibility;

/// <summary>Every settings key with its types and choices, from the schemas that the tool prints.</summary>
internal static class SettingsSurface
{
    public static async Task<Surface> ReadAsync()
    {
        Surface surface = new();
        foreach (string kind in (string[])["site", "network", "scenario", "calibration"])
        {
            JsonElement schema = (await Tool.RunAsync("schema", kind)).Json;
            surface.AddSchema(Surface.Settings, $"{kind} $", schema, schema, isInput: true);
        }

        return surface;
    }
}
