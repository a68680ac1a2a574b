using System.Text;
using LiteDB;
using TankEdge.Core.Records;

namespace TankEdge.Storage;

/// <summary>
/// A record as a BSON document. The keys are part of the stored format, and are short because each record carries
/// them. LiteDB's mapper is not used: it trims text and turns an empty one into null.
/// </summary>
internal static class RecordDocument
{
    private const int TextLengthMax = 240;
    private const int ValuesMax = 100;

    public static BsonDocument From(JournalRecord record, BsonValue id)
    {
        BsonDocument document = new()
        {
            ["_id"] = id,
            ["n"] = record.Number,
            ["e"] = record.Epoch,
            ["k"] = (int)record.Kind,
            ["t"] = record.Utc.Ticks,
            ["up"] = record.UptimeS,
        };
        foreach (
            (string key, string text) in (ReadOnlySpan<(string, string)>)
                [("sub", record.Subject), ("st", record.State), ("txt", record.Text)]
        )
        {
            if (text.Length > 0)
                document[key] = Shortened(text);
        }

        ReadOnlySpan<(string, double?)> numbers =
        [
            ("lv", record.LevelM),
            ("out", record.OutflowM3s),
            ("in", record.InflowM3s),
            ("op", record.Opening),
            ("rn", record.RainMm),
            ("ov", record.OverflowM3),
            ("dur", record.DurationS),
            ("mon", record.MonitoredS),
        ];
        foreach ((string key, double? number) in numbers)
        {
            if (number is { } known && double.IsFinite(known))
                document[key] = known;
        }

        if (record.IsOutflowMetered is { } isMetered)
            document["met"] = isMetered;
        if (record.PumpStarts is { } starts)
            document["ps"] = starts;
        if (record.Dating is { } dating)
            document["dt"] = (int)dating;
        if (record.Values is { } values)
        {
            // Pairs in a list, because a user's name may not be fit for a key.
            document["val"] = new BsonArray(
                values.Take(ValuesMax).Select(value => new BsonArray(Shortened(value.Key), value.Value))
            );
        }

        return document;
    }

    // Short enough that a full batch always fits one message; and half a surrogate pair cannot be stored.
    private static string Shortened(string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text[..Math.Min(text.Length, TextLengthMax)]));

    public static RecordKind KindOf(BsonDocument document) => (RecordKind)document["k"].AsInt32;

    public static JournalRecord ToRecord(BsonDocument document)
    {
        double? Number(string key) => document[key].IsNull ? null : document[key].AsDouble;
        return new JournalRecord
        {
            Number = document["n"].AsInt64,
            Epoch = document["e"].AsInt64,
            Kind = KindOf(document),
            Utc = new DateTime(document["t"].AsInt64, DateTimeKind.Utc),
            UptimeS = document["up"].AsDouble,
            Dating = document["dt"].IsNull ? null : (Dating)document["dt"].AsInt32,
            Subject = document["sub"].AsString ?? "",
            State = document["st"].AsString ?? "",
            Text = document["txt"].AsString ?? "",
            LevelM = Number("lv"),
            OutflowM3s = Number("out"),
            IsOutflowMetered = document["met"].IsNull ? null : document["met"].AsBoolean,
            PumpStarts = document["ps"].IsNull ? null : document["ps"].AsInt64,
            InflowM3s = Number("in"),
            Opening = Number("op"),
            RainMm = Number("rn"),
            OverflowM3 = Number("ov"),
            DurationS = Number("dur"),
            MonitoredS = Number("mon"),
            Values = document["val"]
                .AsArray?.DistinctBy(pair => pair[0].AsString)
                .ToDictionary(pair => pair[0].AsString, pair => pair[1].AsDouble),
        };
    }
}
