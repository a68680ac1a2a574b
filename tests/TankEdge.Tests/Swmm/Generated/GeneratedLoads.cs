namespace TankEdge.Tests.Swmm.Generated;

/// <summary>The storm of a generated sewer, and the water that reaches its nodes.</summary>
internal sealed class GeneratedLoads
{
    private readonly SewerDraft draft;
    private readonly string infiltration;
    private readonly double peakMmH;

    public GeneratedLoads(SewerDraft draft)
    {
        this.draft = draft;
        infiltration = draft.OneOf("HORTON", "MODIFIED_HORTON", "GREEN_AMPT", "MODIFIED_GREEN_AMPT", "CURVE_NUMBER");
        draft.Add("OPTIONS", "INFILTRATION", infiltration);
        if (draft.Chance(0.3))
            draft.Add("EVAPORATION", "CONSTANT", draft.Rain(draft.Between(1, 5)));
        draft.Add(
            "PATTERNS",
            ["daily", "HOURLY", .. Enumerable.Range(0, 24).Select(hour => (object)(hour is < 6 or > 21 ? 0.5 : 1.25))]
        );

        // Quarters of an hour: a storm from the second hour on, and often a smaller one from the seventh.
        peakMmH = draft.Around(8, 45);
        int length = (int)draft.Between(4, 14);
        double second = draft.Chance(0.4) ? draft.Between(0.3, 0.8) : 0;
        double Shape(int quarter) => Math.Max(1 - Math.Abs((2.0 * quarter / length) - 1), 0) * draft.Between(0.6, 1);
        double MmH(int quarter) => peakMmH * (Shape(quarter - 4) + (second * Shape(quarter - 24)));
        bool isVolume = draft.Chance(0.3);
        string series = draft.AddSeries(
            Enumerable.Range(0, 40).Select(quarter => (quarter / 4.0, draft.Rain(MmH(quarter)) / (isVolume ? 4 : 1)))
        );
        draft.Add("RAINGAGES", "G1", isVolume ? "VOLUME" : "INTENSITY", "0:15", 1, "TIMESERIES", series);
    }

    /// <returns>About the greatest flow that they add, in m³/s.</returns>
    public double AddTo(Spot node)
    {
        double hectares = draft.Around(1, 15);
        if (draft.Chance(0.7))
            draft.Add("DWF", node, "FLOW", draft.Flow(hectares * draft.Around(1e-4, 8e-4)), draft.OneOf("", "daily"));
        return AddSubcatchment(node, hectares) + (draft.Chance(0.15) ? AddInflow(node) : 0);
    }

    private double AddSubcatchment(Spot node, double hectares)
    {
        string name = draft.NewName("S");
        double paved = draft.Chance(0.2) ? 1 : draft.Between(0.2, 0.8);
        double width = draft.Length(Math.Sqrt(hectares * 1e4) * draft.Around(0.3, 2));
        double area = draft.IsUs ? hectares * 2.47105 : hectares;
        draft.Add("SUBCATCHMENTS", name, "G1", node, area, paved * 100, width, draft.Around(0.3, 5), 0);
        double pavedStorage = draft.Rain(draft.Between(0, 2));
        double perviousStorage = draft.Rain(draft.Between(1, 5));
        string route = draft.OneOf("OUTLET", "OUTLET", "OUTLET", "PERVIOUS 30", "IMPERVIOUS 50");
        draft.Add("SUBAREAS", name, 0.013, draft.Between(0.08, 0.3), pavedStorage, perviousStorage, 25, route);
        object[] soil = infiltration switch
        {
            "CURVE_NUMBER" => [draft.Between(70, 95), 0.5, 7],
            ['G', ..] or "MODIFIED_GREEN_AMPT" =>
            [
                draft.Rain(draft.Between(50, 250)),
                draft.Rain(draft.Around(0.5, 10)),
                draft.Between(0.05, 0.3),
            ],
            _ => [draft.Rain(draft.Between(15, 70)), draft.Rain(draft.Around(1, 10)), draft.Between(2, 6), 7, 0],
        };
        draft.Add("INFILTRATION", [name, .. soil]);
        return 0.7 * hectares * (paved + (0.1 * (1 - paved))) * peakMmH / 360;
    }

    private double AddInflow(Spot node)
    {
        double peakM3s = draft.Around(0.02, 0.3);
        string series = draft.AddSeries((0, 0), (draft.Between(1, 4), draft.Flow(peakM3s)), (draft.Between(5, 10), 0));
        draft.Add("INFLOWS", node, "FLOW", series, "FLOW", 1, 1, draft.Chance(0.5) ? draft.Flow(peakM3s / 20) : 0);
        return peakM3s;
    }
}
