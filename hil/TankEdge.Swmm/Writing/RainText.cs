using System.Globalization;
using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Water;

namespace TankEdge.Swmm.Writing;

/// <summary>The model's time series and files of rain as one plain rain file.</summary>
internal static class RainText
{
    /// <summary>Null if the model has no rain, or, with a note, if that of some gauge cannot be had.</summary>
    public static List<string>? Of(InpModel model)
    {
        try
        {
            return ModelRain.TableOf(model) is { } table ? Lines(table, ModelRain.IdsOf(model)) : null;
        }
        catch (InputException refused)
        {
            model.Notes.Add(
                "The model's rain is left out; give a file to --rain. "
                    + $"{refused.Problems[0].Place}: {refused.Problems[0].Cause.TrimEnd('.')}"
            );
            return null;
        }
    }

    private static List<string> Lines(RainTable table, IReadOnlyList<string> ids)
    {
        // Dry rows are left out, so the first two show the interval.
        table.RowsMm.TryAdd(table.RowsMm.Keys.First() + table.Interval, new double[table.Gauges.Length]);
        static string Depth(double mm) => mm.ToString("0.#########", CultureInfo.InvariantCulture);
        return
        [
            $"time,{string.Join(',', table.Gauges.Select(gauge => ids[gauge]))}",
            .. table.RowsMm.Select(row =>
                $"{row.Key.ToString("s", CultureInfo.InvariantCulture)},{string.Join(',', row.Value.Select(Depth))}"
            ),
        ];
    }
}
