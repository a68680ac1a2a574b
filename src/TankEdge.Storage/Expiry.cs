namespace TankEdge.Storage;

/// <summary>Tells which files are old, in a way that a clock's jump cannot deceive.</summary>
internal static class Expiry
{
    /// <summary>
    /// A file's age is summed over the steps from each file's last write to the next one's, and from the newest to now.
    /// A step that is longer than steady writing would make it counts for nothing: it may be a jump.
    /// </summary>
    public static HashSet<string> Expired(IEnumerable<string> paths, TimeSpan keep, TimeSpan stepMax, DateTime nowUtc)
    {
        HashSet<string> expired = [];
        TimeSpan age = TimeSpan.Zero;
        DateTime later = nowUtc;
        foreach (
            (string path, DateTime written) in paths
                .Select(path => (path, Written: File.GetLastWriteTimeUtc(path)))
                .Where(file => file.Written <= nowUtc)
                .OrderByDescending(file => file.Written)
        )
        {
            age += later - written > stepMax ? TimeSpan.Zero : later - written;
            later = written;
            if (age > keep)
                expired.Add(path);
        }

        return expired;
    }
}
