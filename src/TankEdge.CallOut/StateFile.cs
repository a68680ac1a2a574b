using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.Logging;
using TankEdge.CallOut.Decisions;

namespace TankEdge.CallOut;

/// <summary>
/// Keeps the incidents across a restart. No trouble with the file stops a call; at worst one is repeated.
/// </summary>
internal sealed partial class StateFile(string folder, ILogger log)
{
    public const string Name = "call-out.json";

    private const int Version = 1;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    private readonly string path = Path.Combine(folder, Name);

    public bool IsFailing { get; private set; }

    public static byte[] Encode(IReadOnlyCollection<Incident> incidents) =>
        JsonSerializer.SerializeToUtf8Bytes(new Contents(Version, incidents), Json);

    /// <summary>A file that is damaged, or of a later version, is renamed and gives no incidents.</summary>
    public IReadOnlyCollection<Incident> Read()
    {
        try
        {
            if (!File.Exists(path))
                return [];
            if (Decode(File.ReadAllBytes(path)) is { } incidents)
                return incidents;
            LogUnread(log, path, $"It is damaged or not of version {Version}, and is renamed with .damaged.");
            File.Move(path, $"{path}.damaged", overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            LogUnread(log, path, error.Message);
        }

        return [];
    }

    /// <summary>Replaces the file whole or not at all. One thread at a time.</summary>
    public void Write(byte[] contents)
    {
        try
        {
            using (FileStream draft = File.Create($"{path}.tmp"))
            {
                draft.Write(contents);
                draft.Flush(flushToDisk: true);
            }

            File.Move($"{path}.tmp", path, overwrite: true);
            IsFailing = false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (!IsFailing)
                LogUnwritten(log, path, error.Message);
            IsFailing = true;
        }
    }

    private static IReadOnlyCollection<Incident>? Decode(byte[] contents)
    {
        try
        {
            // The serializer does not check the items of a collection for null.
            return
                JsonSerializer.Deserialize<Contents>(contents, Json) is { Version: Version, Incidents: var all }
                && all.All(incident => incident?.Notices.Values.All(notice => notice is not null) == true)
                ? all
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Path} cannot be read, so alarms that stand are called out again. {Why}")]
    private static partial void LogUnread(ILogger log, string path, string why);

    [LoggerMessage(LogLevel.Warning, "{Path} cannot be written, so a restart may repeat call-outs. {Why}")]
    private static partial void LogUnwritten(ILogger log, string path, string why);

    private sealed record Contents(int Version, IReadOnlyCollection<Incident> Incidents);
}
