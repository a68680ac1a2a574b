using TankEdge.Planning.Observers;

namespace TankEdge.Tests.Planning.Observers;

public sealed class StrengthsTests
{
    private static readonly Origins Sewage = Mixture(1);
    private static readonly Origins Runoff = Mixture(0);

    [Fact]
    public void A_reading_as_doubtful_as_the_guess_moves_it_half_way()
    {
        // The guess has a deviation of 200, and so has an hour's reading of 1000.
        Strengths cod = new(Of(sewage: 800, runoff: 20), Of(sewage: 200, runoff: 20));
        cod.Learn(Sewage, 1000, 3600);
        Assert.Equal(900, cod.GramsIn(Sewage), 1e-9);
        Assert.Equal(20, cod.GramsIn(Runoff), 1e-9);
    }

    [Fact]
    public void One_probe_tells_sewage_from_runoff_as_their_mixture_changes()
    {
        Strengths cod = new(Of(sewage: 800, runoff: 20), Of(sewage: 240, runoff: 20));
        for (int day = 0; day < 200; day++)
        {
            cod.Learn(Sewage, 500, 3600);
            cod.Learn(Mixture(0.1), (0.1 * 500) + (0.9 * 40), 3600);
        }

        Assert.Equal(500, cod.GramsIn(Sewage), 5.0);
        Assert.Equal(40, cod.GramsIn(Runoff), 1.0);
    }

    [Fact]
    public void A_wild_reading_changes_little()
    {
        Strengths cod = new(Of(sewage: 800, runoff: 20), Of(sewage: 240, runoff: 20));
        cod.Learn(Sewage, 20_000, 300);
        Assert.Equal(800, cod.GramsIn(Sewage), 1.0);
    }

    private static Origins Of(double sewage, double runoff) => Origins.Of(0, sewage, runoff, [0, 0, 0, 0, 0]);

    private static Origins Mixture(double sewageShare) => Origins.Of(1, sewageShare, 1 - sewageShare, [0, 0, 0, 0, 0]);
}
