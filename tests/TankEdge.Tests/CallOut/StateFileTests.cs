using TankEdge.CallOut;
using TankEdge.CallOut.Decisions;
using TankEdge.Core.Messages;
using TankEdge.Tests.CallOut.Decisions;

namespace TankEdge.Tests.CallOut;

public sealed class StateFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly RecordingLog log = new();

    public void Dispose() => folder.Dispose();

    // The sample is never regenerated. In it, duty was told of both alarms, and olga has acknowledged the second.
    [Fact]
    public void The_calls_go_on_from_a_state_of_version_1()
    {
        File.Copy(Repository.PathTo($"tests/formats/v4/{StateFile.Name}"), folder.PathTo(StateFile.Name));
        DispatcherRig rig = new(
            $"recipients: {{duty: {{{DispatcherRig.Hook}}}, chief: {{{DispatcherRig.Hook}, afterS: 900}}}}"
        );
        rig.Dispatcher = new Dispatcher(rig.Dispatcher.Settings, new StateFile(folder.Root, log).Read());
        rig.Set(AlarmState.Unacknowledged);
        rig.Troubles = ["history-failing: The history cannot be written. Check the disk."];
        Assert.Equal(["330 chief: escalated overflow"], rig.Pass(1000));
        Assert.Equal("olga", rig.Dispatcher.Incidents.Own("history-failing")?.AcknowledgedBy);
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("""{"version": 1, "incid""")]
    [InlineData("""{"version": 1}""")]
    [InlineData("""{"version": 1, "incidents": [null]}""")]
    [InlineData("""{"version": 1, "incidents": [{"tank": null, "name": "a", "notices": {"duty": null}}]}""")]
    [InlineData("""{"version": 2, "incidents": []}""")]
    public void A_file_that_cannot_be_understood_is_set_aside(string text)
    {
        string path = folder.Write(StateFile.Name, text);
        Assert.Empty(new StateFile(folder.Root, log).Read());
        Assert.Equal(text, File.ReadAllText($"{path}.damaged"));
        Assert.Single(log.Lines);
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_is_logged_once()
    {
        string path = folder.Write(StateFile.Name, "old");
        Directory.CreateDirectory($"{path}.tmp");
        StateFile file = new(folder.Root, log);
        file.Write(StateFile.Encode([]));
        file.Write(StateFile.Encode([]));
        Assert.Equal(("old", true, 1), (File.ReadAllText(path), file.IsFailing, log.Lines.Count));
    }
}
