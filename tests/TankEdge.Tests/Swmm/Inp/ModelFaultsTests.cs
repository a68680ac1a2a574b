using TankEdge.Core.Problems;
using TankEdge.Tests.Swmm.Engine;

namespace TankEdge.Tests.Swmm.Inp;

public sealed class ModelFaultsTests
{
    [Fact]
    public void The_faults_of_all_sections_are_listed_at_once_without_those_that_follow_from_them()
    {
        const string Text = """
            [JUNCTIONS]
            J1 ten 3
            J2 9 3
            [OUTFALLS]
            WWTP 5 FREE
            [CONDUITS]
            C1 J1 J2 100 0.013 0 0
            C2 J2 WWPT 100 0.013 0 0
            C3 J2 WWTP 100 0.013 0 0
            [XSECTIONS]
            C1 CIRCULAR 0.3
            C2 CIRCULAR 0.3
            C3 OVAL 0.3
            [DWF]
            J1 FLOW 1
            J2 FLOW 1 daily
            """;

        InputException refused = Assert.Throws<InputException>(() => EpaEngine.Read(Text));

        Assert.Equal([2, 8, 13, 16], refused.Problems.Select(problem => problem.Place.Line));
    }
}
