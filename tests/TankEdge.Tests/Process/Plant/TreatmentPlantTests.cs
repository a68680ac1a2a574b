using TankEdge.Process;
using TankEdge.Process.Plant;

namespace TankEdge.Tests.Process.Plant;

public sealed class TreatmentPlantTests
{
    [Fact]
    public void Return_liquor_and_carbon_act_as_if_they_were_in_the_influent()
    {
        // 1,000 m³ at 200 g/m³ of ammonium and 800 kg of substrate join 19,000 m³ at 30 and 100 g/m³. The liquor's
        // own 30 g/m³ of dissolved COD are inert, and its alkalinity is 7, like the influent's.
        TreatmentPlant dosed = new(
            new PlantDesign
            {
                ReturnLiquorDay = Parcel.Of(1000, solubleCodG: 30_000, ammoniumG: 200_000),
                CarbonGPerDay = 800_000,
            }
        );
        TreatmentPlant plain = new(new PlantDesign());
        dosed.Step(19_000, [30, 100, 0, 0, 0, 0, 0, 0, 0, 30, 0, 0, 7], days: 2);
        plain.Step(20_000, [30, 135, 0, 0, 0, 0, 0, 0, 0, 38.5, 0, 0, 7], days: 2);
        Assert.Equal(plain.EffluentM3, dosed.EffluentM3, 1e-6);
        for (int kind = 0; kind < Asm1.Count; kind++)
            Assert.Equal(plain.Effluent[kind], dosed.Effluent[kind], 1e-6);
        Assert.Equal(new Content(2000, 1_660_000, 400_000), dosed.Added.Content);
    }
}
