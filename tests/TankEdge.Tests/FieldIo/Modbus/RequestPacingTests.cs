using TankEdge.FieldIo.Modbus;

namespace TankEdge.Tests.FieldIo.Modbus;

public sealed class RequestPacingTests
{
    private readonly RequestPacing pacing = new();

    [Fact]
    public void Scattered_losses_earn_no_pause()
    {
        for (int loss = 0; loss < 100; loss++)
        {
            pacing.NoteTooSoon(TimeSpan.Zero);
            pacing.NoteAnswered(TimeSpan.Zero);
        }

        Assert.Equal(TimeSpan.Zero, pacing.Pause);
    }

    [Fact]
    public void Losses_in_a_row_lengthen_the_pause_up_to_a_ceiling_and_answers_wear_it_off()
    {
        for (int loss = 0; loss < 100; loss++)
            pacing.NoteTooSoon(pacing.Pause);
        Assert.Equal(0.5, pacing.Pause.TotalSeconds);

        for (int answer = 0; answer < 20_000; answer++)
            pacing.NoteAnswered(pacing.Pause);
        Assert.Equal(TimeSpan.Zero, pacing.Pause);
    }
}
