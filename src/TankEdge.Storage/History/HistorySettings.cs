namespace TankEdge.Storage.History;

public sealed record HistorySettings(string Folder)
{
    public TimeSpan KeepSamples { get; init; } = TimeSpan.FromDays(90);

    /// <summary>For events and hourly roll-ups.</summary>
    public TimeSpan KeepSummaries { get; init; } = TimeSpan.FromDays(3660);
}
