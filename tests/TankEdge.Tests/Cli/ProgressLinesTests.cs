using Microsoft.Extensions.Time.Testing;
using TankEdge.Cli.Printing;

namespace TankEdge.Tests.Cli;

public sealed class ProgressLinesTests
{
    [Fact]
    public void Short_work_is_silent_and_long_work_gives_a_line_now_and_then()
    {
        FakeTimeProvider clock = new();
        using StringWriter log = new() { NewLine = "\n" };
        ProgressLines lines = new("Simulating", log, clock);
        for (int second = 1; second <= 40; second++)
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            lines.Tell(second / 50.0);
        }

        Assert.Equal("Simulating: 10 % after 5 s\nSimulating: 50 % after 25 s\n", log.ToString());
    }
}
