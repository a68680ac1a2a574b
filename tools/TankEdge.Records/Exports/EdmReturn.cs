using TankEdge.Analysis.Exports;
using TankEdge.Coordinator.Networks;

namespace TankEdge.Records.Exports;

/// <summary>
/// The columns of England's yearly return of event duration monitoring, a row for each tank and year.
/// </summary>
internal static class EdmReturn
{
    public const string Header =
        "tank,from,to,uniqueId,company,site,permitReference,assetType,gridReference,waterBody,receivingWater,"
        + "totalDuration,spills12h24h,longTermMean,firstYear,monitoredPercent,reasonDue,durationIs";

    private const double MonitoredShareMin = 0.9;

    public static IEnumerable<object?[]> Rows(StoredRecords records, TankFacts facts)
    {
        StoredRecords soFar = records.Within(DateTime.MinValue, records.To);
        ILookup<string, SpillReturn> allYears = SpillReturn
            .Of(soFar, ReturnPeriod.AsRecorded(soFar))
            .Where(year => year.IsKnown)
            .ToLookup(year => year.TankId);

        // A tank that overflows to another has no outfall.
        return SpillReturn
            .Of(records, facts)
            .Where(year =>
                facts.Outfalls.Count == 0
                || facts.Outfalls.ContainsKey(year.TankId)
                || !facts.Tanks.ContainsKey(year.TankId)
            )
            .Select(year => Row(year, facts.Outfalls.GetValueOrDefault(year.TankId), allYears[year.TankId]));
    }

    private static object?[] Row(SpillReturn year, Outfall? outfall, IEnumerable<SpillReturn> allYears)
    {
        long seconds = (long)Math.Round(year.Hours * 3600);
        return
        [
            year.TankId,
            year.From,
            year.To,
            outfall?.Id,
            outfall?.Company,
            outfall?.Site,
            outfall?.PermitReference,
            outfall?.AssetType,
            outfall?.GridReference,
            outfall?.WaterBody,
            outfall?.ReceivingWater,
            year.IsKnown
                ? FormattableString.Invariant($"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}")
                : null,
            year.IsKnown ? year.Count : null,
            allYears
                .Where(other => other.To <= year.To && other.To == other.From.AddYears(1))
                .Average(other => (double?)other.Count),
            allYears.Min(other => (int?)other.From.Year),
            year.MonitoredShare * 100,
            CsvExport.YesOrNo(year.MonitoredShare < MonitoredShareMin),
            year.DurationIs,
        ];
    }
}
