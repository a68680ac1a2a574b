using System.Runtime.InteropServices;

namespace TankEdge.Edge.Hosting;

/// <summary>
/// Hands freed memory back to the system once an hour. Neither the collector nor the C library does that for a process
/// as idle as this one, and together they would sit on some 20 MiB. It takes a few milliseconds between two cycles.
/// </summary>
internal sealed class MemoryTrimmer
{
    private const double EveryS = 3600;

    private double dueAtS = 60;

    public void Run(double nowS)
    {
        if (nowS < dueAtS)
            return;
        dueAtS = nowS + EveryS;
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        if (NativeLibrary.TryLoad("libc.so.6", out _))
            _ = malloc_trim(0);
    }

    [DllImport("libc.so.6")]
    private static extern int malloc_trim(nuint pad);
}
