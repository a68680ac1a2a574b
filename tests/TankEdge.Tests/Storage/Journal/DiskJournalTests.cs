using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Storage;
using TankEdge.Storage.Journal;

namespace TankEdge.Tests.Storage.Journal;

public sealed class DiskJournalTests : IDisposable
{
    private static readonly JournalRecord Sample = new()
    {
        Kind = RecordKind.Sample,
        Utc = new DateTime(2024, 6, 1, 0, 0, 0, 1, DateTimeKind.Utc),
        UptimeS = 1,
        LevelM = 0,
    };

    private readonly ScratchFolder folder = new();
    private readonly RecordingLog log = new();

    private JournalSettings Settings => new(folder.Root);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Records_come_back_as_they_went_in_and_numbering_goes_on_under_a_new_epoch()
    {
        JournalRecord odd = Sample with
        {
            Kind = RecordKind.Operator,
            Subject = " spaced ",
            Text = "Höhe ≥ 3 m\n'$.x'",
            OutflowM3s = -1e-300,
        };
        foreach (JournalRecord record in (JournalRecord[])[Sample, odd])
        {
            using DiskJournal journal = new(Settings, log);
            Assert.Equal(record == Sample ? null : [7], journal.SavedState);
            journal.Append(record);
            journal.SaveState([7]);
            await journal.FlushAsync();
        }

        JournalRecord[] read = Read();
        Assert.Equal(
            [Sample with { Number = 1 }, odd with { Number = 2 }],
            read.Select(record => record with { Epoch = 0 })
        );
        Assert.Equal((true, DateTimeKind.Utc), (read[0].Epoch != read[1].Epoch, read[0].Utc.Kind));
    }

    [Fact]
    public async Task An_event_is_written_at_once_and_takes_the_waiting_samples_along()
    {
        using DiskJournal journal = new(Settings, log);
        TaskCompletionSource written = new(TaskCreationOptions.RunContinuationsAsynchronously);
        journal.Changed += () => written.TrySetResult();
        journal.Append(Sample);
        Assert.Empty(Read());
        journal.Append(Sample with { Kind = RecordKind.Alarm });
        await written.Task.Patiently();
        Assert.Equal((2, 2), (journal.StoredNumber, Read().Length));
    }

    [Fact]
    public void A_second_user_of_the_folder_is_refused()
    {
        using DiskJournal first = new(Settings, log);
        Assert.Contains(
            "Another TankEdge process",
            Assert.Throws<InputException>(() => new DiskJournal(Settings, log)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(0, 0xFF)]
    [InlineData(0, 0)]
    [InlineData(8192, 0xFF)]
    public async Task A_damaged_file_is_kept_aside_and_counted_and_the_journal_goes_on(int fromByte, byte filling)
    {
        await WriteAsync(Settings, 300);
        string path = Segment.PathOf(folder.Root, 1);
        byte[] damaged = await File.ReadAllBytesAsync(path, TestContext.Current.CancellationToken);
        damaged.AsSpan(fromByte).Fill(filling);
        await File.WriteAllBytesAsync(path, damaged, TestContext.Current.CancellationToken);

        using DiskJournal journal = new(Settings, log);
        journal.Append(Sample);
        await journal.FlushAsync();
        Assert.Equal((false, 1), (journal.IsFailing, journal.Losses));
        Assert.InRange(Assert.Single(Read()).Number, 301, long.MaxValue);

        // LiteDB may have set its own flag for a damaged file, at byte 191.
        Assert.Equal(
            damaged[192..],
            (await File.ReadAllBytesAsync(path + ".damaged", TestContext.Current.CancellationToken))[192..]
        );
    }

    [Fact]
    public async Task A_file_from_a_newer_release_is_left_as_it_is()
    {
        SyncedDatabase.Open(Segment.PathOf(folder.Root, 1), formatVersion: 2).Dispose();
        await WriteAsync(Settings, 1);
        ProblemList problems = new();
        Assert.Single(new JournalReader(folder.Root, problems).Records());
        Assert.Contains("format 2", Assert.Single(problems.All).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_quota_evicts_the_oldest_records_and_counts_those_that_were_never_confirmed()
    {
        JournalSettings small = Settings with { QuotaBytes = 4 << 20 };
        long lost = await WriteAsync(small, 30_000);
        Assert.Equal(Enumerable.Range((int)lost + 1, 30_000 - (int)lost), Read().Select(record => (int)record.Number));
        Assert.InRange(lost, 1, 29_000);
        Assert.InRange(Directory.GetFiles(folder.Root).Sum(file => new FileInfo(file).Length), 0, small.QuotaBytes);
        using DiskJournal reopened = new(small, log);
        Assert.Equal(lost + 1, reopened.Unconfirmed?.Records[0].Number);

        // The alarm may have been lost in a crash, so the loss shows again until the coordinator is past it.
        Assert.Equal(lost, reopened.RecordsLost);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 2)]
    public async Task An_old_file_is_deleted_only_if_no_coordinator_waits_for_it(
        bool isForwarded,
        int firstNumberAtLeast
    )
    {
        JournalSettings small = Settings with
        {
            QuotaBytes = 8 << 20,
            Retention = TimeSpan.FromDays(2),
            IsForwarded = isForwarded,
        };
        await WriteAsync(small, 8000);
        File.SetLastWriteTimeUtc(Segment.PathOf(folder.Root, 1), DateTime.UtcNow.AddDays(-3));
        Assert.Equal(0, await WriteAsync(small, 8000));
        Assert.Equal(firstNumberAtLeast, Math.Min(Read()[0].Number, 2));
    }

    private JournalRecord[] Read() => [.. new JournalReader(folder.Root, new ProblemList()).Records()];

    private async Task<long> WriteAsync(JournalSettings settings, int count)
    {
        using DiskJournal journal = new(settings, log);
        foreach (JournalRecord[] batch in Enumerable.Repeat(Sample, count).Chunk(300))
        {
            Array.ForEach(batch, journal.Append);
            await journal.FlushAsync();
        }

        Assert.False(journal.IsFailing, string.Join('\n', log.Lines));
        return journal.RecordsLost;
    }
}
