using TankEdge.Analysis.Comparisons;
using TankEdge.Planning;
using TankEdge.Process;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;

namespace TankEdge.Tests.Simulation;

/// <summary>The claims of the manual about Haute-Sûre, over its real year.</summary>
[Trait("Category", "Acceptance")]
public sealed class HauteSureYearTests(ITestOutputHelper output)
{
    [Fact]
    public void Goals_beat_fixed_shares_and_the_plants_capacity_beats_its_design_flow()
    {
        (string Name, string Scenario, string Strategy)[] cases =
        [
            ("equal", "haute-sure", "static"),
            ("area", "haute-sure", "constant-flow"),
            ("fuzzy", "haute-sure", "fuzzy-predictive"),
            ("predictive", "haute-sure", "predictive"),
            ("quality", "haute-sure-quality", "fuzzy-predictive"),
            ("load", "haute-sure-quality", "predictive"),
            ("capacity", "haute-sure-capacity", "fuzzy-predictive"),
            ("predictive capacity", "haute-sure-capacity", "predictive"),
        ];
        var year = Comparison.Run([.. cases.Select(run => (run.Name, HauteSure.Year(run.Scenario, run.Strategy)))], _ =>
        { });
        EventResult heaviest = year.Events.MaxBy(storm => storm.OverflowM3["equal"])!;
        double Spilled(string name) => year.Strategies[name].OverflowM3;
        double CodKg(string name) => year.Strategies[name].Quality!.Overflow.LoadsKg.Cod;
        double Emergency(string name) => year.Strategies[name].Locations["inlet"].OverflowM3 / Spilled(name);
        IReadOnlyDictionary<string, double> Broken(string name) =>
            year.Strategies[name].Quality!.Plant!.ViolationShares;
        output.WriteLine(
            $"Bound {year.BoundM3:0} m³; " + $"heaviest storm {heaviest.RainMm:0} mm from {heaviest.From:s}"
        );
        foreach ((string name, RunResult run) in year.Strategies)
        {
            output.WriteLine(
                $"{name}: {run.OverflowM3:0} m³, {(run.OverflowM3 / Spilled("equal")) - 1:P1}; heaviest "
                    + $"{heaviest.OverflowM3[name]:0} m³; COD {CodKg(name):0} kg; "
                    + $"TKN {run.Quality!.Overflow.LoadsKg.Tkn:0} kg; "
                    + $"emergency {Emergency(name):P2}; moves {run.ValveMoves}; kWh "
                    + $"{run.Quality.Plant!.AerationKwhPerDay:0}; "
                    + $"broken {string.Join(' ', Broken(name).Select(limit => $"{limit.Key} {limit.Value:P3}"))}"
            );
        }

        Assert.InRange(Spilled("fuzzy"), year.BoundM3!.Value, Math.Min(0.88 * Spilled("equal"), Spilled("area")));
        Assert.InRange(
            heaviest.OverflowM3["fuzzy"],
            0,
            Math.Min(heaviest.OverflowM3["equal"], heaviest.OverflowM3["area"])
        );
        Assert.InRange((Spilled("area") - Spilled("predictive")) / (Spilled("area") - year.BoundM3.Value), 0.6, 1);
        Assert.InRange(CodKg("quality"), 0, CodKg("fuzzy"));
        Assert.InRange(CodKg("load"), 0, Math.Min(CodKg("predictive"), 0.88 * CodKg("fuzzy")));
        Assert.All((string[])["capacity", "predictive capacity"], name =>
        {
            Assert.InRange(Spilled(name), 0, Spilled("predictive"));
            Assert.InRange(Emergency(name), 0, 0.01);
            Assert.All(Broken(name), limit => Assert.InRange(limit.Value, 0, Broken("equal")[limit.Key]));
        });
    }

    [Fact]
    public void The_observer_foresees_the_flow_at_the_plant_within_a_tenth() =>
        Assert.InRange(ForecastError(HauteSure.Year("haute-sure-capacity", "fuzzy-predictive"), output), 0, 0.1);

    /// <summary>
    /// The mean relative error, every five minutes of wet-weather control, of the flow that reaches the inlet 30
    /// minutes later.
    /// </summary>
    internal static double ForecastError(RunSetup setup, ITestOutputHelper output)
    {
        using ClosedLoop loop = new(setup);
        NodeState inlet = loop.World.Sewer.Nodes[setup.Scenario.Network.IndexOf("inlet")];
        Queue<(DateTime Due, PlantLoad Expected, double ThenM3s)> pending = [];
        List<(double Flow, double Unchanged, double Cod, double Tkn)> errors = [];
        DateTime nextLook = default;
        while (!loop.World.HasEnded)
        {
            DateTime now = loop.World.Now.Utc;
            loop.Step();
            double flowM3s = inlet.LatestInflowM3 / setup.Scenario.ModelStepS;
            Parcel admitted = loop.World.Sewer.Admitted * (1 / setup.Scenario.ModelStepS);
            if (
                loop.Control.Coordinator!.Planner is { Judgements: [.., { Subject: "sewer" }], AtPlant: { } outlook }
                && outlook.Utc == now
                && now >= nextLook
            )
            {
                nextLook = now.AddMinutes(5);

                // The steps from 20 to 30 and from 30 to 40 minutes.
                double Mean(Func<PlantLoad, double> of) => outlook.Loads.Skip(2).Take(2).Average(of);
                pending.Enqueue(
                    (
                        now.AddMinutes(30),
                        new PlantLoad(
                            Mean(load => load.FlowM3s),
                            Mean(load => load.CodGPerS),
                            Mean(load => load.TknGPerS)
                        ),
                        flowM3s
                    )
                );
            }

            if (pending.TryPeek(out var first) && first.Due <= now)
            {
                static double Off(double expected, double actual) => Math.Abs((expected / actual) - 1);
                pending.Dequeue();
                errors.Add(
                    (
                        Off(first.Expected.FlowM3s, flowM3s),
                        Off(first.ThenM3s, flowM3s),
                        Off(first.Expected.CodGPerS, admitted.CodG),
                        Off(first.Expected.TknGPerS, admitted.TknG)
                    )
                );
            }
        }

        output.WriteLine(
            $"{errors.Count} forecasts: flow {errors.Average(error => error.Flow):P1} (unchanged flow "
                + $"{errors.Average(error => error.Unchanged):P1}), COD {errors.Average(error => error.Cod):P0}, "
                + $"TKN {errors.Average(error => error.Tkn):P0}"
        );
        return errors.Average(error => error.Flow);
    }
}
