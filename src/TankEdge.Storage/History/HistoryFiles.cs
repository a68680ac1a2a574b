using LiteDB;
using Microsoft.Extensions.Logging;
using TankEdge.Core.Records;
using static TankEdge.Storage.History.HistoryLayout;

namespace TankEdge.Storage.History;

/// <summary>Writes records into the files of <see cref="HistoryLayout"/>. Used by one thread at a time.</summary>
internal sealed partial class HistoryFiles(HistorySettings settings, ILogger log) : IDisposable
{
    private const int OpenMax = 4;

    // The most recently used is last.
    private readonly OrderedDictionary<string, SyncedDatabase> open = [];

    /// <summary>
    /// One commit for each file that the records touch. After a failure the same can be written again.
    /// </summary>
    public void Write(IReadOnlyList<(string TankId, JournalRecord Record)> records)
    {
        List<(string TankId, HourSummary Hour)> hours = [];
        foreach (
            var day in records
                .Where(entry => entry.Record.Kind == RecordKind.Sample)
                .GroupBy(entry => DayFile(entry.Record.Utc))
        )
        {
            Commit(day.Key, database =>
                hours.AddRange(
                    day.GroupBy(
                            entry => (entry.TankId, Start: HourSummary.StartOf(entry.Record)),
                            entry => entry.Record
                        )
                        .Select(hour => (hour.Key.TankId, MergeHour(database, hour.Key.TankId, hour.Key.Start, hour)))
                )
            );
        }

        var events = records
            .Where(entry => entry.Record.Kind != RecordKind.Sample)
            .ToLookup(entry => MonthFile(entry.Record.Utc));
        var summaries = hours.ToLookup(entry => MonthFile(entry.Hour.StartUtc));
        foreach (string month in events.Select(group => group.Key).Union(summaries.Select(group => group.Key)))
        {
            Commit(month, database =>
            {
                database
                    .GetCollection(Events)
                    .Upsert(
                        events[month]
                            .Select(entry =>
                                RecordDocument.From(
                                    entry.Record,
                                    IdOf(entry.TankId, entry.Record.Utc, $"{entry.Record.Epoch} {entry.Record.Number}")
                                )
                            )
                    );
                foreach (
                    var day in summaries[month]
                        .GroupBy(entry => IdOf(entry.TankId, entry.Hour.StartUtc.Date), entry => entry.Hour)
                )
                {
                    MergeDay(database, day.Key, day);
                }
            });
        }
    }

    /// <summary>Nothing if there is no such file. One that is not being written is opened for this alone.</summary>
    public List<T> Read<T>(string name, Func<LiteDatabase, IEnumerable<T>> read)
    {
        string path = Path.Combine(settings.Folder, name);
        if (open.TryGetValue(name, out SyncedDatabase? known))
            return [.. read(known.Database)];
        if (!File.Exists(path))
            return [];
        using var file = SyncedDatabase.Open(path, FormatVersion);
        return [.. read(file.Database)];
    }

    /// <summary>Goes by when a file was last written, not by its name: a site's clock may have been wrong.</summary>
    public void DeleteExpired()
    {
        foreach (
            (string pattern, TimeSpan keep) in (ReadOnlySpan<(string, TimeSpan)>)
                [(DayFiles, settings.KeepSamples), (MonthFiles, settings.KeepSummaries)]
        )
        {
            foreach (string path in Directory.GetFiles(settings.Folder, pattern))
            {
                if (!open.ContainsKey(Path.GetFileName(path)) && SyncedDatabase.IsOlderThan(path, keep))
                    SyncedDatabase.Delete(path);
            }
        }
    }

    public void Dispose()
    {
        foreach (SyncedDatabase file in open.Values)
            file.Dispose();
        open.Clear();
    }

    private static HourSummary MergeHour(
        LiteDatabase database,
        string tankId,
        DateTime start,
        IEnumerable<JournalRecord> arrived
    )
    {
        ILiteCollection<BsonDocument> samples = database.GetCollection(Samples);
        string id = IdOf(tankId, start);
        JournalRecord[] stored = samples.FindById(id) is { } document
            ? RecordCodec.Unpack(document["records"].AsBinary)
                ?? throw new InvalidDataException($"The samples '{id}' cannot be unpacked.")
            : [];
        JournalRecord[] all =
        [
            .. stored.UnionBy(arrived, record => (record.Epoch, record.Number)).OrderBy(record => record.Utc),
        ];
        samples.Upsert(new BsonDocument { ["_id"] = id, ["records"] = RecordCodec.Pack(all) });
        return HourSummary.Of(start, all);
    }

    private static void MergeDay(LiteDatabase database, string id, IEnumerable<HourSummary> hours)
    {
        BsonDocument day = database.GetCollection(Hours).FindById(id) ?? new BsonDocument { ["_id"] = id };
        foreach (HourSummary hour in hours)
            day[$"h{hour.StartUtc.Hour}"] = hour.ToBson();
        database.GetCollection(Hours).Upsert(day);
    }

    private void Commit(string name, Action<LiteDatabase> changes)
    {
        string path = Path.Combine(settings.Folder, name);
        try
        {
            SyncedDatabase file = open.Remove(name, out SyncedDatabase? known)
                ? known
                : SyncedDatabase.Open(path, FormatVersion);
            open[name] = file;
            file.Commit(() => changes(file.Database));
        }
        catch (Exception error)
        {
            Dispose();
            if (error is not NotSupportedException && SyncedDatabase.MeansDamage(error))
            {
                SyncedDatabase.SetAside(path);
                LogDamaged(log, path, error.Message);
            }

            throw;
        }

        for (; open.Count > OpenMax; open.RemoveAt(0))
            open.GetAt(0).Value.Dispose();
    }

    [LoggerMessage(LogLevel.Error, "The history file {Path} is damaged ({Why}). It is kept aside, ending in .damaged.")]
    private static partial void LogDamaged(ILogger log, string path, string why);
}
