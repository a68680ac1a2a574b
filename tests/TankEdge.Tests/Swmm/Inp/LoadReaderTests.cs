using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;
using static TankEdge.Tests.Swmm.Water.WaterModel;

namespace TankEdge.Tests.Swmm.Inp;

public class LoadReaderTests
{
    private const string Yard = "[SUBCATCHMENTS]\nYard G Roof 2 50 100 1 0";

    [Fact]
    public void A_subcatchment_is_listed_at_the_node_that_it_reaches_with_its_paved_and_pervious_ground()
    {
        InpModel model = Of(
            $"{Shower}{Yard}\n[SUBAREAS]\nYard 0.01 0.1 1 3 0 PERVIOUS 25\n[INFILTRATION]\nYard 50 4.5 3 7 0"
        );
        Subcatchment yard = model.Nodes.All[0].Subcatchments[1];
        Assert.Equal((7500, 12_500), (yard.PavedM2, yard.PerviousM2));
        // A hectare of lawn takes 4.5 mm an hour, and a quarter of a hectare of paving drains onto it.
        Assert.Equal(1e-6, yard.InfiltrationMs, 1e-15);
    }

    [Theory]
    [InlineData(Yard + " pack\n[SNOWPACKS]\npack REMOVAL 1 0 0 0 0 0", "as rain, on 2 ha: 'Yard'")]
    [InlineData("[SUBCATCHMENTS]\nRing G Ring 1 50 100 1 0", "reaches no sewer: 'Ring'")]
    [InlineData("[FILES]\nUSE INFLOWS upstream.txt", "the water that it brings is missing: 'upstream.txt'")]
    [InlineData("[EVAPORATION]\nTEMPERATURE", "a steady 2 mm a day")]
    public void What_is_not_computed_is_noted(string more, string note) =>
        Assert.Contains(Of(Shower + more).Notes.All, line => line.Contains(note, StringComparison.Ordinal));

    [Theory]
    [InlineData("[INFILTRATION]\nRoof 2 25 3 4 0", "'Roof': Its least rate is above its greatest")]
    [InlineData("[INFLOWS]\nOut FLOW rian", "There is no time series 'rian'.")]
    [InlineData("[HYDROGRAPHS]\nU ALL SHORT 0.1 1 2\n[RDII]\nOut U 5", "'U': It names no rain gauge")]
    [InlineData("[LID_CONTROLS]\nB RB\n[LID_USAGE]\nRoof B 200 100 0 0 0 0", "Its LID units are larger than it is")]
    public void What_SWMM_refuses_is_refused_by_element(string more, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Of(Shower + more)).Message,
            StringComparison.Ordinal
        );
}
