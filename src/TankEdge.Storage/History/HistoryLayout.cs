using System.Globalization;
using LiteDB;
using TankEdge.Core.Records;

namespace TankEdge.Storage.History;

/// <summary>
/// The history's format. A file for each day holds a document for each tank and hour, with that hour's samples packed.
/// A file for each month holds the events, and a document for each tank and day with its hourly roll-ups. Every id
/// follows from the record, so storing a record again changes nothing.
/// </summary>
internal static class HistoryLayout
{
    public const int FormatVersion = 1;
    public const string Samples = "samples";
    public const string Events = "events";
    public const string Hours = "hours";
    public const string DayFiles = "samples-????-??-??.db";
    public const string MonthFiles = "summary-????-??.db";

    public static string DayFile(DateTime utc) =>
        string.Create(CultureInfo.InvariantCulture, $"samples-{utc:yyyy-MM-dd}.db");

    public static string MonthFile(DateTime utc) =>
        string.Create(CultureInfo.InvariantCulture, $"summary-{utc:yyyy-MM}.db");

    public static string MonthFileOf(string dayFile) => $"summary-{dayFile["samples-".Length..^"-dd.db".Length]}.db";

    /// <exception cref="InvalidDataException">The document's samples are damaged.</exception>
    public static JournalRecord[] SamplesIn(BsonDocument hour) =>
        RecordCodec.Unpack(hour["records"].AsBinary)
        ?? throw new InvalidDataException($"The samples {hour["_id"]} cannot be unpacked.");

    /// <summary>Sorts by tank and then by time. No tank's id holds a space.</summary>
    public static string IdOf(string tankId, DateTime utc, string rest = "") =>
        string.Create(CultureInfo.InvariantCulture, $"{tankId} {utc.Ticks:D19} {rest}");

    public static (string TankId, DateTime Utc) ReadId(BsonDocument document)
    {
        string[] parts = document["_id"].AsString.Split(' ');
        return (parts[0], new DateTime(long.Parse(parts[1], CultureInfo.InvariantCulture), DateTimeKind.Utc));
    }

    /// <summary>A tank's documents whose ids have a time from the first to before the second.</summary>
    public static BsonExpression Within(string tankId, DateTime from, DateTime to) =>
        BsonExpression.Create("_id BETWEEN @0 AND @1", IdOf(tankId, from), IdOf(tankId, to).TrimEnd());

    public static IEnumerable<HourSummary> HoursIn(BsonDocument day) =>
        Enumerable
            .Range(0, 24)
            .Where(hour => day.ContainsKey($"h{hour}"))
            .Select(hour => HourSummary.FromBson(ReadId(day).Utc.AddHours(hour), day[$"h{hour}"].AsArray));

    public static BsonExpression AllOf(string tankId) =>
        BsonExpression.Create("_id BETWEEN @0 AND @1", $"{tankId} ", $"{tankId}!");
}
