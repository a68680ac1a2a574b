using System.Globalization;
using LiteDB;
using TankEdge.Core.Records;

namespace TankEdge.Storage.Journal;

/// <summary>What a journal carries from each commit, and each file, to the next.</summary>
internal sealed record JournalHead(long LastNumber, long ConfirmedNumber, byte[]? State);

/// <summary>One file of a journal, named after the number of its first record.</summary>
internal sealed class Segment(SyncedDatabase file) : IDisposable
{
    public const int FormatVersion = 1;

    private const string Prefix = "journal-";
    private const int Digits = 12;

    public long Bytes => file.Bytes;

    private ILiteCollection<BsonDocument> Records => file.Database.GetCollection("records");

    private ILiteCollection<BsonDocument> Traces => file.Database.GetCollection("traces");

    private ILiteCollection<BsonDocument> Heads => file.Database.GetCollection("head");

    public static string PathOf(string folder, long firstNumber) =>
        Path.Combine(folder, $"{Prefix}{firstNumber.ToString($"D{Digits}", CultureInfo.InvariantCulture)}.db");

    /// <summary>The first numbers of the files in a folder, in order.</summary>
    public static List<long> ListIn(string folder) =>
        [
            .. Directory
                .EnumerateFiles(folder, $"{Prefix}*.db")
                .Select(path =>
                    long.TryParse(
                        Path.GetFileNameWithoutExtension(path)[Prefix.Length..],
                        NumberStyles.None,
                        null,
                        out long first
                    )
                        ? first
                        : 0
                )
                .Where(first => first > 0 && File.Exists(PathOf(folder, first)))
                .Distinct()
                .Order(),
        ];

    public JournalHead? ReadHead() =>
        Heads.FindById(1) is { } head
            ? new JournalHead(
                head["last"].AsInt64,
                head["confirmed"].AsInt64,
                head["state"].IsNull ? null : head["state"].AsBinary
            )
            : null;

    /// <summary>Writing the same again changes nothing, so a commit whose outcome is unknown can be repeated.</summary>
    public void Write(
        IEnumerable<JournalRecord> records,
        IEnumerable<(long Id, TraceBlock Block)> traces,
        JournalHead head
    ) =>
        file.Commit(() =>
        {
            Records.Upsert(records.Select(record => RecordDocument.From(record, record.Number)));
            Traces.Upsert(
                traces.Select(trace => new BsonDocument
                {
                    ["_id"] = trace.Id,
                    ["start"] = trace.Block.StartUtc.Ticks,
                    ["end"] = trace.Block.EndUtc.Ticks,
                    ["bytes"] = trace.Block.Bytes,
                })
            );
            Heads.Upsert(
                new BsonDocument
                {
                    ["_id"] = 1,
                    ["last"] = head.LastNumber,
                    ["confirmed"] = head.ConfirmedNumber,
                    ["state"] = head.State is null ? BsonValue.Null : head.State,
                }
            );
        });

    public long LastTraceId() => Traces.Query().OrderByDescending("_id").FirstOrDefault()?["_id"].AsInt64 ?? 0;

    // Read to the end at once: an open cursor would block checkpoints. The number is a parameter, because
    // LiteDB compiles each query text and keeps it for ever.
    public List<JournalRecord> ReadAfter(long number, int countMax) =>
        [
            .. Records
                .Query()
                .Where("_id > @0", number)
                .OrderBy("_id")
                .Limit(countMax)
                .ToEnumerable()
                .Select(RecordDocument.ToRecord),
        ];

    /// <summary>The last records below a number, in order.</summary>
    public List<JournalRecord> ReadBefore(long number, int countMax) =>
        [
            .. Records
                .Query()
                .Where("_id < @0", number)
                .OrderByDescending("_id")
                .Limit(countMax)
                .ToEnumerable()
                .Select(RecordDocument.ToRecord)
                .Reverse(),
        ];

    public List<TraceBlock> ReadTraces() =>
        [
            .. Traces
                .Query()
                .OrderBy("_id")
                .ToEnumerable()
                .Select(trace => new TraceBlock(
                    new DateTime(trace["start"].AsInt64, DateTimeKind.Utc),
                    new DateTime(trace["end"].AsInt64, DateTimeKind.Utc),
                    trace["bytes"].AsBinary
                )),
        ];

    public void Dispose() => file.Dispose();
}
