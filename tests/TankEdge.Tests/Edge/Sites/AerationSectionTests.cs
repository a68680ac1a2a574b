using TankEdge.Control;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Edge.Sites;
using TankEdge.Files;

namespace TankEdge.Tests.Edge.Sites;

public sealed class AerationSectionTests : IDisposable
{
    private const string Scale = "rawAtFull: 1000, fullMgL: 10";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Scale, Scale, 70)]
    [InlineData(Scale, "type: float32", 0.7)]
    [InlineData(Scale, "rawAtZero: 4000, rawAtFull: 20000, fullMgL: 5", 6240)]
    [InlineData("oxygenMgL: 0.7", "oxygenMgL: 2 mg/L", 200)]
    public void Before_the_first_cycle_the_sites_own_set_point_is_written_to_scale(
        string shipped,
        string changed,
        double raw
    )
    {
        FieldOutputs outputs = new();
        new TankController(Read(shipped, changed).Control, boot: 1).Write(outputs);
        Assert.Equal(raw, outputs[new OutputPoint(Output.OxygenSetPoint)] ?? double.NaN, 1e-9);
    }

    [Theory]
    [InlineData("minMgL: 0.3", "minMgL: 1", "above oxygenMgL")]
    [InlineData("maxMgL: 4", "maxMgL: 0.5", "below oxygenMgL")]
    [InlineData("maxMgL: 4", "", "maxMgL")]
    [InlineData("oxygenMgL: 0.7", "oxygenMgL: 70", "out of range")]
    [InlineData("  oxygenSetPoint:", "  #", "which aeration needs")]
    [InlineData(Scale, "rawAtFull: 1000", "fullMgL")]
    [InlineData(Scale, "rawAtFull: 1000, fullMgL: 3", "below aeration's maxMgL")]
    [InlineData(Scale, "type: uint16", "whole mg/L")]
    [InlineData("rawAtFull: 10000", "rawAtFull: 10000, fullMgL: 10", "no meaning for valve")]
    public void A_fault_is_reported_once(string shipped, string changed, string cause) =>
        Assert.Contains(
            cause,
            Assert.Single(Assert.Throws<InputException>(() => Read(shipped, changed)).Problems).Cause,
            StringComparison.Ordinal
        );

    private Site Read(string shipped, string changed)
    {
        string text = File.ReadAllText(Repository.PathTo("firmware-config/examples/plant-inlet.yaml"));
        return SiteFile.Read(
            SourceFile.Read(folder.Write("site.yaml", text.Replace(shipped, changed, StringComparison.Ordinal))),
            new ProblemList()
        );
    }
}
