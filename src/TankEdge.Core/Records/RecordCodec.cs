using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace TankEdge.Core.Records;

/// <summary>
/// Records as a gzipped JSON array: on the link, and in the coordinator's history. The keys are a format.
/// </summary>
public static class RecordCodec
{
    private const int UnpackedBytesMax = 16 << 20;

    public static byte[] Pack(IEnumerable<JournalRecord> records)
    {
        using MemoryStream packed = new();
        using (GZipStream zip = new(packed, CompressionLevel.Optimal))
            JsonSerializer.Serialize(zip, [.. records], RecordJson.Default.JournalRecordArray);
        return packed.ToArray();
    }

    /// <summary>Null if the bytes are not records, or unpack to more than 16 MiB.</summary>
    public static JournalRecord[]? Unpack(byte[] packed)
    {
        try
        {
            using GZipStream zip = new(new MemoryStream(packed), CompressionMode.Decompress);
            using MemoryStream json = new();
            Span<byte> piece = stackalloc byte[4096];
            for (int count; json.Length <= UnpackedBytesMax && (count = zip.Read(piece)) > 0; )
                json.Write(piece[..count]);
            JournalRecord[]? records = JsonSerializer.Deserialize(
                json.GetBuffer().AsSpan(0, (int)json.Length),
                RecordJson.Default.JournalRecordArray
            );
            return
                records?.All(record =>
                    record is { Subject: not null, State: not null, Text: not null, Utc.Kind: DateTimeKind.Utc }
                ) == true
                ? records
                : null;
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            return null;
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(JournalRecord[]))]
internal sealed partial class RecordJson : JsonSerializerContext;
