namespace TankEdge.Swmm.Inp;

/// <summary>A model's evaporation, and its monthly adjustments. Months count from 0.</summary>
internal sealed class Climate
{
    private const double UsualMmPerDay = 2;

    private double[] monthlyMs = new double[12];
    private double[] addedMs = new double[12];
    private TimeSeries? series;
    private double unitMs;

    /// <summary>True if nothing evaporates from a subcatchment while it rains there.</summary>
    public bool IsDryOnly { get; private set; }

    /// <summary>Monthly factors on how fast soils dry.</summary>
    public Pattern? Recovery { get; private set; }

    public double[] RainFactors { get; private set; } = [.. Enumerable.Repeat(1.0, 12)];

    public double[] ConductivityFactors { get; private set; } = [.. Enumerable.Repeat(1.0, 12)];

    /// <param name="origin">What a series without dates counts from.</param>
    public double EvaporationMsAt(DateTime utc, DateTime origin) =>
        Math.Max(
            (series is null ? monthlyMs[utc.Month - 1] : series.HeldAt(utc, origin) * unitMs) + addedMs[utc.Month - 1],
            0
        );

    public void Read(InpModel model)
    {
        unitMs = model.Units.RainMm / 1000 / 86400;
        model.ForEach("EVAP", row => ReadEvaporation(row, model));
        model.ForEach("ADJUST", row => ReadAdjustment(row, model));
    }

    private static double[] Months(InpRow row, Func<double, double> convert) =>
        [.. Enumerable.Range(1, 12).Select(index => convert(row.Number(index, "monthly value")))];

    private void ReadEvaporation(InpRow row, InpModel model)
    {
        string[] kinds = ["CONSTANT", "MONTHLY", "TIMESERIES", "TEMPERATURE", "FILE", "RECOVERY", "DRY_ONLY"];
        switch (kinds[row.Choice(0, "kind of evaporation", kinds)])
        {
            case "RECOVERY":
                Recovery = model.PatternNamedBy(row, 1);
                break;
            case "DRY_ONLY":
                IsDryOnly = row.Says(1, "YES");
                break;
            case "TIMESERIES":
                series = model.SeriesNamedBy(row, 1);
                break;
            case "MONTHLY":
                Use(Months(row, rate => rate * unitMs));
                break;
            case "CONSTANT":
                Use(Enumerable.Repeat(row.Number(1, "rate") * unitMs, 12));
                break;
            default:
                model.Notes.Add($"The climate file is not read; evaporation is a steady {UsualMmPerDay} mm a day");
                Use(Enumerable.Repeat(UsualMmPerDay / 1000 / 86400, 12));
                break;
        }
    }

    private void Use(IEnumerable<double> ratesMs)
    {
        monthlyMs = [.. ratesMs];
        series = null;
    }

    private void ReadAdjustment(InpRow row, InpModel model)
    {
        if (row.Words.Length == 1)
            return;
        string[] kinds = ["TEMP", "EVAP", "RAIN", "CONDUCT", "N-PERV", "DSTORE", "INFIL"];
        Subcatchment Area() => model.Loads.Subcatchments.NamedBy(row, 1);
        Pattern? Monthly()
        {
            Pattern pattern = model.PatternNamedBy(row, 2);
            if (row.Place.Line > Area().Row.Place.Line)
                return pattern.Kind == PatternKind.Monthly ? pattern : null;
            model.Notes.Add("As in SWMM, adjustments that stand above their subcatchment have no effect", row.Words[1]);
            return null;
        }

        switch (kinds[row.Choice(0, "adjustment", kinds)])
        {
            case "EVAP":
                addedMs = Months(row, rate => rate * unitMs);
                break;
            case "RAIN":
                RainFactors = Months(row, factor => Math.Max(factor, 0));
                break;
            case "CONDUCT":
                ConductivityFactors = Months(row, factor => factor > 0 ? factor : 1);
                break;
            case "N-PERV":
                Area().RoughnessPattern = Monthly();
                break;
            case "DSTORE":
                Area().DepressionPattern = Monthly();
                break;
            case "INFIL":
                Area().InfiltrationPattern = Monthly();
                break;
        }
    }
}
