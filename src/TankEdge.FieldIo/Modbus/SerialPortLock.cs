using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace TankEdge.FieldIo.Modbus;

/// <summary>
/// Keeps a second TankEdge process off a serial port. Linux lets root open a port that is in exclusive use, and the
/// two would then take each other's replies.
/// </summary>
internal static class SerialPortLock
{
    // O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC, and LOCK_EX | LOCK_NB. They are the same on x64 and on ARM.
    private const int OpenFlags = 0x100 | 0x800 | 0x80000;
    private const int ExclusiveWithoutWaiting = 2 | 4;
    private const int WouldBlock = 11;

    /// <summary>The lock, or null where none is needed or the port cannot be opened at all.</summary>
    /// <exception cref="InvalidDataException">Another process holds it.</exception>
    public static IDisposable? Take(string port)
    {
        if (!OperatingSystem.IsLinux())
            return null;
        int descriptor = open(Encoding.UTF8.GetBytes($"{port}\0"), OpenFlags);
        if (descriptor < 0)
            return null;
        SafeFileHandle handle = new(descriptor, ownsHandle: true);
        if (flock(descriptor, ExclusiveWithoutWaiting) == 0 || Marshal.GetLastPInvokeError() != WouldBlock)
            return handle;
        handle.Dispose();
        throw new InvalidDataException(
            $"Another program has the port {port}. If that is the edge, probe its site file, or stop it first."
        );
    }

    [DllImport("libc")]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc", SetLastError = true)]
    private static extern int flock(int descriptor, int operation);
}
