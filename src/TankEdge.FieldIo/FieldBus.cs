using Microsoft.Extensions.Logging;
using TankEdge.Core.Field;
using TankEdge.Core.Time;

namespace TankEdge.FieldIo;

/// <summary>All of a site's devices behind one port. Each works in the background at its own pace.</summary>
public sealed class FieldBus : IFieldPort, IAsyncDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private readonly Hardware hardware;
    private readonly DeviceRunner[] runners;

    public FieldBus(IEnumerable<DeviceSettings> devices, ILogger log)
        : this(devices, log, new Hardware()) { }

    internal FieldBus(IEnumerable<DeviceSettings> devices, ILogger log, Hardware hardware)
    {
        this.hardware = hardware;
        runners =
        [
            .. devices.Select(device => new DeviceRunner(device.Id, device.Open(hardware), log, stopping.Token)),
        ];
    }

    public bool IsWriteFailing => Array.Exists(runners, runner => runner.IsWriteFailing);

    /// <summary>For each device in trouble, what is wrong and what to check.</summary>
    public IReadOnlyList<string> Troubles => [.. runners.Select(runner => runner.Trouble).OfType<string>()];

    /// <summary>
    /// Asks the devices for fresh values. The caller may stop waiting; the values then come in later.
    /// </summary>
    public Task RefreshAsync(Moment now) => Task.WhenAll(runners.Select(runner => runner.PollAsync(now)));

    public void Capture(FieldInputs inputs, Moment now)
    {
        foreach (DeviceRunner runner in runners)
            runner.Capture(inputs, now);
    }

    public void Apply(FieldOutputs outputs)
    {
        foreach (DeviceRunner runner in runners)
            runner.Apply(outputs);
    }

    /// <summary>
    /// Writes every output, changed or not, and waits until each has succeeded or failed. One that the latest
    /// <see cref="Apply"/> left null is not written.
    /// </summary>
    /// <param name="isFinal">True to ignore every later <see cref="Apply"/>.</param>
    public Task ForceAsync(FieldOutputs outputs, bool isFinal = false)
    {
        foreach (DeviceRunner runner in runners)
            runner.Force(outputs, isFinal);
        return FlushAsync();
    }

    /// <summary>Waits until every write that was started has succeeded or failed.</summary>
    public Task FlushAsync() => Task.WhenAll(runners.Select(runner => runner.Writes));

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await Task.WhenAll(runners.Select(runner => runner.Idle));
        Array.ForEach(runners, runner => runner.Dispose());
        hardware.Dispose();
        stopping.Dispose();
    }
}
