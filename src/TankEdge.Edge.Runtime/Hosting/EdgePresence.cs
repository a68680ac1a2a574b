using TankEdge.Edge.Sites;

namespace TankEdge.Edge.Hosting;

public static class EdgePresence
{
    /// <summary>
    /// True while an edge on this machine holds the lock of the site's journal, which it takes before it touches any
    /// device. False also for a user who may not look.
    /// </summary>
    public static bool IsRunning(Site site)
    {
        string path = Path.Combine(site.Journal.Folder, "lock");
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is IOException && File.Exists(path);
        }
    }
}
