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
    // Outputs are written again this often, in case the device has restarted and forgotten them.
    private const double RewriteEveryS = 30;
    private const double LogEveryS = 3600;

    private readonly Lock gate = new();

    // Reads and writes back off apart: a device that cannot be read may still take the command to stop its pump.
    private readonly Retry reads = new();
    private readonly Retry writes = new();
    private readonly Dictionary<InputPoint, (Reading Reading, double AskedAtS)> latest = [];
    private readonly Slot[] slots = [.. device.Outputs.Select(point => new Slot(point))];
    private Task polling = Task.CompletedTask;
    private Task? writing;
    private double nowS;
    private double loggedAtS = double.NegativeInfinity;
    private bool isLoggedAsFailing;
    private bool isSealed;
    private string? readTrouble;

    public bool IsWriteFailing { get; private set; }

    public string? Trouble
    {
        get
        {
            lock (gate)
            {
                return
                    (readTrouble ?? slots.Select(slot => slot.Trouble).FirstOrDefault(text => text is not null))
                        is { } why
                    ? $"{id}: {why}"
                    : null;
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
            if (!polling.IsCompleted || nowS < reads.AtS || !device.Inputs.Any())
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

    /// <param name="urgently">Writes every output now, even to a device that is being left alone.</param>
    public void Apply(FieldOutputs outputs, bool urgently, bool isFinal = false)
    {
        lock (gate)
        {
            if (isSealed)
                return;
            isSealed = isFinal;
            bool isAnyDue = false;
            foreach (Slot slot in slots)
            {
                slot.Wanted = outputs[slot.Point];
                bool isNews = slot.Wanted != slot.Written || nowS - slot.WrittenAtS >= RewriteEveryS;
                slot.IsDue = slot.Wanted is not null && (urgently || (isNews && nowS >= writes.AtS));
                isAnyDue |= slot.IsDue;
            }

            if (isAnyDue)
                writing ??= Task.Run(RunWritesAsync, CancellationToken.None);
        }
    }

    public void Dispose() => device.Dispose();

    private async Task RunPollAsync(double askedAtS)
    {
        DeviceTrouble? trouble = await GuardedAsync(() => device.PollAsync(Store, stop));
        lock (gate)
        {
            readTrouble = trouble?.Message;
            if (reads.Note(trouble, nowS))
                Array.ForEach(slots, slot => slot.Written = null);
            Log();
        }

        void Store(InputPoint point, Reading reading)
        {
            lock (gate)
                latest[point] = (reading, askedAtS);
        }
    }

    private async Task RunWritesAsync()
    {
        while (TakeDue() is var (slot, value))
        {
            DeviceTrouble? trouble = await GuardedAsync(() => device.WriteAsync(slot.Point, value, stop));
            lock (gate)
            {
                slot.Written = trouble is null ? value : null;
                slot.WrittenAtS = nowS;
                slot.Trouble = trouble?.Message;
                IsWriteFailing = slots.Any(other => other.Trouble is not null);
                writes.Note(trouble, nowS);
                Log();
            }
        }
    }

    // Oldest first, so that an output that changes with every cycle cannot starve the others on a slow line.
    private (Slot Slot, double Value)? TakeDue()
    {
        lock (gate)
        {
            if (slots.Where(slot => slot.IsDue).MinBy(slot => slot.WrittenAtS) is { Wanted: { } value } due)
            {
                due.IsDue = false;
                due.Written = value;
                return (due, value);
            }

            writing = null;
            return null;
        }
    }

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

    private sealed class Retry
    {
        private readonly Backoff backoff = new(TimeSpan.FromSeconds(0.5), TimeSpan.FromSeconds(30));

        public double AtS { get; private set; } = double.NegativeInfinity;

        /// <summary>Returns true if the device was unreachable, and so may have restarted.</summary>
        public bool Note(DeviceTrouble? trouble, double nowS)
        {
            bool isUnreachable = trouble is { IsUnreachable: true };
            if (!isUnreachable)
                backoff.Reset();
            else if (nowS >= AtS)
                AtS = nowS + backoff.Next().TotalSeconds;
            return isUnreachable;
        }
    }

    private sealed class Slot(OutputPoint point)
    {
        public OutputPoint Point => point;

        public double? Wanted { get; set; }

        public double? Written { get; set; }

        public double WrittenAtS { get; set; } = double.NegativeInfinity;

        public bool IsDue { get; set; }

        public string? Trouble { get; set; }
    }
}
