using TankEdge.Coordinator.Node;

namespace TankEdge.Tests.Coordinator.Node;

public sealed class FailoverWatchTests
{
    private const int Tanks = 1000;

    private readonly FailoverWatch watch = new();

    public FailoverWatchTests() => watch.NoteStep(births: 1000, nowS: 0);

    [Fact]
    public void A_step_is_due_once_five_seconds_after_a_third_of_the_tanks_return()
    {
        Assert.False(watch.IsStepDue(births: 1333, Tanks, nowS: 100));
        Assert.False(watch.IsStepDue(births: 1333, Tanks, nowS: 104));
        Assert.True(watch.IsStepDue(births: 1333, Tanks, nowS: 105));

        watch.NoteStep(births: 1333, nowS: 105);

        Assert.False(watch.IsStepDue(births: 1333, Tanks, nowS: 200));
        Assert.False(watch.IsStepDue(births: 1333, Tanks, nowS: 300));
    }

    [Fact]
    public void A_few_broken_links_cause_no_step()
    {
        Assert.False(watch.IsStepDue(births: 1100, Tanks, nowS: 100));
        Assert.False(watch.IsStepDue(births: 1100, Tanks, nowS: 200));
    }

    [Fact]
    public void A_broker_that_keeps_failing_causes_a_step_every_thirty_seconds_at_most()
    {
        Assert.False(watch.IsStepDue(births: 2000, Tanks, nowS: 1));
        Assert.False(watch.IsStepDue(births: 9000, Tanks, nowS: 29));
        Assert.True(watch.IsStepDue(births: 9000, Tanks, nowS: 30));
    }
}
