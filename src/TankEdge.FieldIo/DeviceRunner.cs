using Microsoft.Extensions.Logging;
using TankEdge.Core.Field;
using TankEdge.Core.Time;

namespace TankEdge.FieldIo;

/// <summary>
/// Keeps one device's slowness and failures away from the cycle: it holds the latest values, runs one poll and one
/// write at a time in the background, and backs off from a device that does not answer.
/// </summary>
internal sealed partial class DeviceRunner(string id, IFieldDevice device, ILogger log, CancellationToken stop)
    : IDisposable
{
    private const double LogEveryS = 3600;

    private readonly Lock gate = new();

    // Reads and writes back off apart: a device that cannot be read may still take the command to stop its pump.
    private readonly Retry reads = new();
    private readonly Dictionary<InputPoint, (Reading Reading, double AskedAtS)> latest = [];
    private readonly OutputSlot[] slots = [.. device.Outputs.Select(point => new OutputSlot(point))];
    private Task polling = Task.CompletedTask;
    private Task? writing;
    private double nowS;
    private double loggedAtS = double.NegativeInfinity;
    private bool isLoggedAsFailing;
    private bool isSealed;
    private string? readTrouble;

    public bool IsWriteFailing
    {
        get
        {
            lock (gate)
                return Array.Exists(slots, slot => slot.Trouble is not null);
        }
    }

    public string? Trouble
    {
        get
        {
            lock (gate)
            {
                string? writeTrouble = Array.Find(slots, slot => slot.Trouble is not null)?.Trouble;

                // One failed sensor must not hide that the outputs fail. A device that is unreachable explains both.
                bool areBoth = readTrouble is not null && writeTrouble is not null && !reads.IsWaiting;
                string? why = areBoth ? $"{readTrouble} {writeTrouble}" : readTrouble ?? writeTrouble;
                return why is null ? null : $"{id}: {why}";
            }
        }
    }

    public Task Idle
    {
        get
        {
            lock (gate)
                return Task.WhenAll(polling, writing ?? Task.CompletedTask);
        }
    }

    public Task Writes => Volatile.Read(ref writing) ?? Task.CompletedTask;

    /// <summary>Starts a poll, unless one is still running or the device is being left alone.</summary>
    public Task PollAsync(Moment now)
    {
        lock (gate)
        {
            nowS = now.MonotonicS;
            if (!polling.IsCompleted || nowS < reads.AtS || !device.IsPolled)
                return Task.CompletedTask;
            return polling = Task.Run(() => RunPollAsync(now.MonotonicS), CancellationToken.None);
        }
    }

    public void Capture(FieldInputs inputs, Moment now)
    {
        lock (gate)
        {
            foreach ((InputPoint point, (Reading reading, double askedAtS)) in latest)
                inputs[point] = new RawInput(reading, now.MonotonicS - askedAtS);
        }
    }

    public void Apply(FieldOutputs outputs)
    {
        lock (gate)
        {
            if (isSealed)
                return;
            foreach (OutputSlot slot in slots)
            {
                slot.Want(outputs[slot.Point], outputs.IsDoubted(slot.Point), nowS);
                if (outputs[slot.Point] is null)
                    device.Release(slot.Point);
                else if (outputs[slot.Point] == 0)
                    device.Withdraw(slot.Point);
            }

            StartWrites();
        }
    }

    /// <summary>Writes every output that is commanded now, even to a device that is being left alone.</summary>
    public void Force(FieldOutputs outputs, bool isFinal)
    {
        lock (gate)
        {
            if (isSealed)
                return;
            isSealed = isFinal;
            foreach (OutputSlot slot in slots)
            {
                slot.Force(outputs[slot.Point]);
                if (outputs[slot.Point] == 0)
                    device.Withdraw(slot.Point);
            }
            StartWrites();
        }
    }

    public void Dispose() => device.Dispose();

    private async Task RunPollAsync(double askedAtS)
    {
        DeviceTrouble? trouble = await GuardedAsync(() => device.PollAsync(askedAtS, Store, stop));
        lock (gate)
        {
            readTrouble = trouble?.Message;
            bool wasUnreachable = reads.IsWaiting;
            reads.Note(trouble, nowS);

            // A device that was unreachable may have restarted.
            if (reads.IsWaiting)
                Array.ForEach(slots, slot => slot.Forget());
            else if (wasUnreachable)
                Array.ForEach(slots, slot => slot.Hasten());
            Log();
        }

        void Store(InputPoint point, Reading reading)
        {
            lock (gate)
                latest[point] = (reading, askedAtS);
        }
    }

    private void StartWrites()
    {
        if (Array.Exists(slots, slot => slot.IsDue))
            writing ??= Task.Run(RunWritesAsync, CancellationToken.None);
    }

    private async Task RunWritesAsync()
    {
        while (TakeDue() is var (slot, value))
        {
            DeviceTrouble? trouble = await GuardedAsync(() => device.WriteAsync(slot.Point, value, stop));
            lock (gate)
            {
                // A pump that has just started must not run beside one whose stop is still backing off.
                bool isNews = slot.Trouble is not null || slot.Point.Kind == Output.PumpRun;
                slot.NoteWrite(trouble, nowS);
                if (trouble is null && isNews)
                    Array.ForEach(slots, other => other.Hasten());
                Log();
            }
        }
    }

    // A relay drops out before another pulls in. Otherwise the oldest goes first, so that an output that changes with
    // every cycle cannot starve the others on a slow line.
    private (OutputSlot Slot, double Value)? TakeDue()
    {
        lock (gate)
        {
            if (slots.Where(MayBeWritten).MinBy(slot => (!slot.IsDroppingOut, slot.WrittenAtS)) is { } due)
                return (due, due.Take());
            writing = null;
            return null;
        }
    }

    // A gate's motor is never driven both ways, even if the device will not let one relay go.
    private bool MayBeWritten(OutputSlot slot) =>
        slot.IsDue && !Array.Exists(slots, other => slot.Opposes(other) && !other.IsOff);

    // A driver's bug or a stop counts as that device's failure, and must not end the control of the others.
    private static async Task<DeviceTrouble?> GuardedAsync(Func<Task<DeviceTrouble?>> request)
    {
        try
        {
            return await request();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return new DeviceTrouble(error.Message, IsUnreachable: true);
        }
    }

    private void Log()
    {
        string? present = Trouble;
        if (present is not null && nowS - loggedAtS >= LogEveryS && !stop.IsCancellationRequested)
        {
            loggedAtS = nowS;
            isLoggedAsFailing = true;
            LogTrouble(log, present);
        }
        else if (present is null && isLoggedAsFailing)
        {
            isLoggedAsFailing = false;
            LogRecovered(log, id);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Device {Trouble}")]
    private static partial void LogTrouble(ILogger log, string trouble);

    [LoggerMessage(LogLevel.Information, "Device {Id} works again.")]
    private static partial void LogRecovered(ILogger log, string id);
}
