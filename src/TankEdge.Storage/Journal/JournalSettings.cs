namespace TankEdge.Storage.Journal;

public sealed record JournalSettings(string Folder)
{
    /// <summary>Beyond this the oldest file is deleted, whether or not the coordinator has its records.</summary>
    public long QuotaBytes { get; init; } = 1L << 30;

    /// <summary>An older file is deleted once the coordinator has its records.</summary>
    public TimeSpan Retention { get; init; } = TimeSpan.FromDays(400);

    /// <summary>False at a site without a link, where no record waits for a coordinator.</summary>
    public bool IsForwarded { get; init; } = true;

    /// <summary>
    /// Space comes back a whole file at a time, and damage costs at most one, so files are kept small.
    /// </summary>
    internal long SegmentBytes => Math.Min(QuotaBytes / 8, 8 << 20);
}
