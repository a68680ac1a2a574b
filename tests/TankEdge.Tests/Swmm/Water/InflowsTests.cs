using System.Globalization;
using TankEdge.Core.Runoff;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;
using TankEdge.Swmm.Water;
using static TankEdge.Tests.Swmm.Water.WaterModel;

namespace TankEdge.Tests.Swmm.Water;

public class InflowsTests
{
    [Theory]
    [InlineData("soils.inp")]
    [InlineData("surfaces.inp")]
    [InlineData("adjustments.inp")]
    [InlineData("sewage.inp")]
    [InlineData("seepage.inp")]
    [InlineData("lids.inp")]
    public void Each_node_gets_what_it_gets_in_SWMM_both_in_the_first_storm_and_in_all(string file)
    {
        InpModel model = At(Repository.PathTo($"tests/swmm/water/{file}"));
        string[][] rows = [.. Rows(Repository.PathTo("tests/swmm/water/expected.csv")).Where(row => row[0] == file)];
        Assert.Equal(2 * model.Nodes.All.Count, rows.Length);
        Assert.All(rows, row =>
        {
            RunPlan plan = new(model, model.Start, model.Start.AddHours(Number(row[2])));
            double swmmM3 = Number(row[3]);
            Assert.Equal(swmmM3, plan.VolumesM3()[model.Nodes.Find(row[1])!.Index], (0.01 * Math.Abs(swmmM3)) + 1);
        });
    }

    [Fact]
    public void The_public_models_get_the_inflow_that_SWMM_reports() =>
        Assert.All(Rows(Repository.SharedData("swmm-models/expected.csv")), row =>
            Assert.Equal(
                Number(row[4]),
                At(Repository.SharedData($"swmm-models/{row[0]}")).OwnRun().VolumesM3().Sum(),
                0.01 * Number(row[4])
            )
        );

    [Theory]
    [InlineData("", 100)]
    [InlineData("[OPTIONS]\nIGNORE_RAINFALL YES", 0)]
    [InlineData("[ADJUSTMENTS]\nRAINFALL 1 1 1 1 1 1.5 1 1 1 1 1 1", 150)]
    [InlineData("[SUBCATCHMENTS]\nSpeck G Out 1e-9 100 1e6 50 0\n[SUBAREAS]\nSpeck 0.001 0.1 0 0 100 OUTLET", 100)]
    [InlineData("[SUBCATCHMENTS]\nUnlisted G Out 1 100 100 1 0", 100)]
    [InlineData("[HYDROGRAPHS]\nU G\nU ALL SHORT 0.1 1 2\n[RDII]\nOut U 5", 150)]
    [InlineData("[HYDROGRAPHS]\nU G\nU ALL SHORT 0.1 1 2\n[RDII]\nOut U 5\n[OPTIONS]\nIGNORE_RDII YES", 100)]
    public void Ten_millimetres_on_a_hectare_are_a_hundred_cubic_metres(string more, double expectedM3) =>
        Assert.Equal(expectedM3, Of(Shower + more).OwnRun().VolumesM3()[0], 0.5);

    [Theory]
    [InlineData("NO", 0, 40)]
    [InlineData("NO", -1, 0)]
    [InlineData("YES", 0, 0)]
    public void Other_rain_replaces_the_models_own(string ignoresRain, int column, double expectedM3)
    {
        RainSeries other = new(
            ["other"],
            TimeSpan.FromMinutes(10),
            [Start.AddHours(9), Start.AddHours(15)],
            [
                [1, 3],
            ]
        );
        RunPlan plan = Of($"{Shower}[OPTIONS]\nIGNORE_RAINFALL {ignoresRain}").OwnRun();
        Assert.Equal(expectedM3, (plan with { Rain = new GaugeColumns(other, [column]) }).VolumesM3()[0], 0.4);
    }

    [Fact]
    public void Extra_rain_runs_off_at_once_and_in_full_even_after_a_long_dry_spell()
    {
        static void Rain(Inflows inflows, DateTime now) =>
            inflows.ExtraRainMmPerS = (now - Start).TotalMinutes is >= 1210 and < 1230 ? 0.005 : 0;
        RunPlan plan = Of(Shower).OwnRun();

        // Twenty minutes bring 6 mm, and the roof holds about half a millimetre while it rains.
        Assert.InRange((plan with { To = Start.AddMinutes(1230) }).VolumesM3(Rain)[0], 150, 160);
        Assert.Equal(160, plan.VolumesM3(Rain)[0], 0.6);
    }

    [Fact]
    public void A_series_without_dates_begins_with_a_run_of_another_period()
    {
        InpModel model = Of(Shower + "wave 0 0 1 0.2 3 0\n[INFLOWS]\nOut FLOW wave");
        Assert.Equal(1080, new RunPlan(model, Start.AddYears(1), Start.AddYears(1).AddHours(4)).VolumesM3()[0], 1e-6);
    }

    [Fact]
    public void Water_in_the_node_holds_groundwater_back()
    {
        RunPlan plan = Of(
                Roof.Replace("1 100 1000", "1 0 1000", StringComparison.Ordinal)
                    + "[RAINGAGES]\nG VOLUME 1:00 1 TIMESERIES rain\n[TIMESERIES]\nrain 1:00 0\n"
                    + "[AQUIFERS]\nA 0.5 0.1 0.3 10 10 1 0 0 0 -1 0.5 0.3\n"
                    + "[GROUNDWATER]\nRoof A Out 2 0.05 1 0.05 1 0 0 *"
            )
            .OwnRun();

        // The table falls with a time constant of 0.2 × 10,000 m² / (0.05 m²/s), towards the level in the node.
        double drained = 1 - Math.Exp(-86_400.0 / 40_000);
        Assert.Equal(0.5 * 2000 * drained, plan.VolumesM3()[0], 4.0);
        ModelState filled = new(plan.Model);
        filled.DepthsM[0] = 0.4;
        Assert.Equal(0.1 * 2000 * drained, plan.VolumesM3(state: filled)[0], 1.0);
    }

    [Fact]
    public void What_an_outfall_discharges_onto_a_subcatchment_comes_back()
    {
        RunPlan plan = Of(Shower + "[OUTFALLS]\nBack 0 FIXED 1 NO Roof").OwnRun();
        ModelState state = new(plan.Model);
        void Discharge(Inflows _, DateTime now) =>
            state.LostM3[1] = 40 * Math.Clamp((now - Start).TotalHours - 8, 0, 5);
        Assert.Equal(300, plan.VolumesM3(Discharge, state)[0], 6.0);
    }

    [Fact]
    public void Open_water_evaporates_at_the_months_rate() =>
        Assert.Equal(
            4e-3 / 86400,
            new Inflows(Of(Shower + "[EVAPORATION]\nMONTHLY 1 1 1 1 1 4 1 1 1 1 1 1").OwnRun()).EvaporationMs,
            1e-15
        );

    [Theory]
    [InlineData("soils.inp")]
    [InlineData("sewage.inp")]
    [InlineData("seepage.inp")]
    [InlineData("lids.inp")]
    public void A_step_allocates_nothing(string file)
    {
        InpModel model = At(Repository.PathTo($"tests/swmm/water/{file}"));
        Inflows inflows = new(model.OwnRun());
        double[] flowsM3s = new double[model.Nodes.All.Count];
        long before = 0;
        for (int minute = 0; minute < 2400; minute++)
        {
            before = minute == 1200 ? GC.GetAllocatedBytesForCurrentThread() : before;
            inflows.Step(model.Start.AddMinutes(minute), 60, flowsM3s);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static IEnumerable<string[]> Rows(string path) =>
        File.ReadLines(path).Skip(1).Select(line => line.Split(','));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
