using TankEdge.Core.Problems;

namespace TankEdge.Storage;

/// <summary>
/// Keeps a data folder to one process. Two that shared a LiteDB file would silently lose each other's rows.
/// </summary>
internal static class FolderLock
{
    private const int WouldBlockOnLinux = 11;
    private const int WouldBlockOnMac = 35;
    private const int SharingViolationOnWindows = unchecked((int)0x80070020);

    /// <summary>The lock lasts until the stream is disposed or the process ends, however it ends.</summary>
    /// <exception cref="InputException">Another process has the folder.</exception>
    public static FileStream Take(string folder)
    {
        Directory.CreateDirectory(folder);
        try
        {
            return new FileStream(
                Path.Combine(folder, "lock"),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None
            );
        }
        catch (IOException error)
            when (error.HResult is WouldBlockOnLinux or WouldBlockOnMac or SharingViolationOnWindows)
        {
            throw new InputException(
                new Place(folder),
                "Another TankEdge process uses this folder.",
                "Stop it, or name another folder."
            );
        }
    }
}
