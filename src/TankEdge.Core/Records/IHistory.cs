namespace TankEdge.Core.Records;

/// <summary>Where the coordinator keeps all tanks' records. No member blocks or throws.</summary>
public interface IHistory
{
    /// <summary>Stands for a tank's id on the coordinator's own records. No tank can have it.</summary>
    const string Coordinator = "_coordinator";

    /// <summary>True while nothing can be stored.</summary>
    bool IsFailing { get; }

    /// <summary>Stores in the background. A record that is already there is not stored again.</summary>
    void Store(string tankId, RecordBatch batch);

    /// <summary>Of all tanks, and for each in order of time.</summary>
    IReadOnlyList<HistoryGap> Gaps => [];

    /// <summary>Stores in the background, and notes it if the edge no longer has what was asked for.</summary>
    void Store(string tankId, Refill refill) { }

    /// <summary>The next batch that has reached the disk, and so may be confirmed.</summary>
    (string TankId, Watermark Last)? TakeStored();
}
