using System.Globalization;
using TankEdge.Process;
using TankEdge.Process.Plant;
using TankEdge.Process.River;

namespace TankEdge.Tests.Process.River;

public sealed class RiverTests
{
    [Fact]
    public void The_stoichiometry_equals_one_solved_from_all_six_element_balances()
    {
        string[][] reference =
        [
            .. File.ReadLines(Repository.SharedData("river/rwqm1-stoichiometry.csv"))
                .Skip(1)
                .Select(line => line.Split(',')),
        ];
        Assert.Equal(reference.Length, Rwqm1.Rows.Length);
        foreach ((string[] cells, double[] row) in reference.Zip(Rwqm1.Rows))
        {
            Assert.All(row.Zip(cells[1..14].Append(cells[^1])), pair =>
                Assert.Equal(double.Parse(pair.Second, CultureInfo.InvariantCulture), pair.First, 1e-7)
            );
        }
    }

    [Theory]
    [InlineData(
        1,
        11.6555,
        5.0,
        2.4552,
        0.1860,
        2.2312,
        0.4428,
        7.0382,
        8.4514,
        0.2823,
        0.1135,
        2.5399,
        1.8715,
        2.2561
    )]
    [InlineData(
        2,
        0.0524,
        5.0,
        1.6932,
        0.2238,
        2.5737,
        0.3681,
        8.5073,
        13.8615,
        0.3894,
        0.1346,
        6.3847,
        0.3780,
        2.8689
    )]
    [InlineData(
        3,
        0.0579,
        5.0,
        0.5864,
        0.2037,
        3.1601,
        0.2849,
        13.4168,
        12.4256,
        0.5128,
        0.1616,
        15.8416,
        0.4244,
        3.8311
    )]
    public void A_batch_follows_a_separate_implementation(int days, params double[] expected)
    {
        double[] state = [10, 5, 3, 0.1, 2, 0.5, 8, 3, 0.2, 0.1, 1, 15, 2];
        RiverKinetics kinetics = new(15);
        for (int step = 0; step < days * 288; step++)
            kinetics.React(state, lightWM2: 200, reaerationPerDay: 2, 1.0 / 288);
        Assert.All(expected.Zip(state), pair => Assert.Equal(pair.First, pair.Second, 0.001));
    }

    [Fact]
    public void Oxygen_sags_as_Streeter_and_Phelps_have_it()
    {
        // Starving bacteria are a first-order demand: 0.7679 g of oxygen for each g, at 0.2 a day times the oxygen
        // switch, which is 0.975 near 7.7 g/m³. The water moves at 0.1 m/s for eight days.
        double demand = 0.7679 * 10;
        double decay = 0.2 * 0.975;
        double reaeration = 0.7;
        double saturation = 9.095;
        double[] upstream = new double[Rwqm1.Count];
        upstream[Rwqm1.Heterotrophs] = 10;
        upstream[Rwqm1.Oxygen] = saturation;
        ReachDesign reach = new(8 * 8640, 160, 0, 10, 1, 0, 1.5) { ReaerationPerDay = reaeration };
        RiverModel river = new(new RiverDesign(1, upstream, [reach])) { TemperatureC = 20 };
        for (int step = 0; step < 11 * 144; step++)
            river.Step(hour: 0, stepS: 600);
        foreach (int day in (int[])[1, 2, 3, 5, 8])
        {
            double deficit =
                decay * demand / (reaeration - decay) * (Math.Exp(-decay * day) - Math.Exp(-reaeration * day));
            Assert.Equal(
                deficit,
                saturation - river.Reaches[0][(20 * day) - 1].GramsPerM3[Rwqm1.Oxygen],
                0.02 * deficit
            );
        }
    }

    [Fact]
    public void The_flow_follows_the_season_and_a_side_flow_adds_to_it()
    {
        ReachDesign reach = new(1000, 2, 1, 5, 2, 0.2, 1.67);
        RiverDesign design = new(1, new double[Rwqm1.Count], [reach, reach with { SideFlowM3s = 3 }])
        {
            FlowSwing = 0.6,
        };
        RiverModel river = new(design, new DateTime(2023, 8, 1, 0, 0, 0, DateTimeKind.Utc));
        IEnumerable<double> FlowsM3s() => river.Reaches.Select(tanks => Math.Round(tanks[^1].FlowM3s, 3));
        river.Step(0, 300);
        Assert.Equal([0.4, 3.4], FlowsM3s());
        river.BeginDay(new DateTime(2024, 1, 30, 0, 0, 0, DateTimeKind.Utc));
        for (int step = 0; step < 288; step++)
            river.Step(0, 300);
        Assert.Equal([1.6, 4.6], FlowsM3s());
    }

    [Fact]
    public void Free_ammonia_follows_the_equilibrium() =>
        Assert.Equal(0.02604, new RiverKinetics(15).FreeAmmoniaShare(ph: 8), 1e-5);

    [Fact]
    public void The_connector_keeps_the_effluents_COD_and_nitrogen()
    {
        double[] effluent =
        [
            30,
            0.88949,
            4.3918,
            0.18844,
            9.7815,
            0.57251,
            1.7283,
            0.49094,
            10.4152,
            1.7333,
            0.68828,
            0.01348,
            4.1256,
        ];
        double[] grams = new double[Rwqm1.Count];
        RiverConnector.Add(effluent, volumeM3: 1, phosphateG: 0, grams);
        Content change = Rwqm1.ContentOf(grams, 1) - Asm1.ContentOf(effluent, 1);
        Assert.Equal(2.24, grams[Rwqm1.Ammonium], 0.005);
        Assert.Equal(0, Math.Abs(change.CodG) + Math.Abs(change.NitrogenG), 1e-12);
    }

    [Fact]
    public void A_river_that_is_choked_with_sewage_loses_its_oxygen_and_keeps_its_balances()
    {
        RiverModel river = new(
            new RiverDesign(
                0.01,
                [1, 5, 0, 0, 2, 0.1, 9, 1, 0.1, 0.1, 5, 1, 2],
                [new ReachDesign(3000, 3, 1, 5, 2, 0.8, 1.67)]
            )
        );
        Content start = river.Held;
        double[] sewage = [30, 200, 50, 300, 30, 0, 0, 0, 1, 30, 5, 10, 7];
        for (int step = 0; step < 2000; step++)
        {
            river.Discharge(0, sewage, step < 100 ? 500 : 0, step < 100 ? 2000 : 0);
            river.Step(step / 12.0 % 24, 300);
            Assert.All(river.Reaches[0], tank => Assert.InRange(tank.GramsPerM3.ToArray().Min(), 0, 1e3));
        }

        Content entered = Asm1.ContentOf(sewage, 50_000);
        Content missing = entered - river.NetLeft - (river.Held - start);
        Assert.Equal(
            0,
            Math.Abs(missing.WaterM3 / entered.WaterM3)
                + Math.Abs(missing.CodG / entered.CodG)
                + Math.Abs(missing.NitrogenG / entered.NitrogenG),
            1e-9
        );
        Assert.InRange(river.Reaches[0][2].GramsPerM3[Rwqm1.Oxygen], 0, 0.5);
    }
}
