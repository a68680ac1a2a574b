using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Storage;
using TankEdge.Storage.History;
using TankEdge.Storage.Journal;

namespace TankEdge.Tests.Storage.History;

/// <summary>
/// A real journal and a real history, with a sample every hour of three days and a restart after each.
/// </summary>
public sealed class HistoryHealingTests : IDisposable
{
    private static readonly DateTime Start = DateTime.UtcNow.Date.AddDays(-5);

    private readonly ScratchFolder folder = new();
    private readonly RecordingLog log = new();

    private string HistoryFolder => folder.PathTo("history");

    private string SecondDay => Path.Combine(HistoryFolder, $"samples-{Start.AddDays(1):yyyy-MM-dd}.db");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("deleted")]
    [InlineData("damaged")]
    [InlineData("older")]
    [InlineData("all lost")]
    public async Task What_a_history_has_lost_comes_again_from_the_journal(string mishap)
    {
        await RecordAsync(hours: 30);
        File.Copy(SecondDay, folder.PathTo("older"));
        await RecordAsync(hours: 18);
        await RecordAsync(hours: 23);
        if (mishap == "all lost")
        {
            Directory.Delete(HistoryFolder, recursive: true);
        }
        else if (mishap == "deleted")
        {
            File.Delete(SecondDay);
        }
        else
        {
            File.WriteAllBytes(
                SecondDay,
                mishap == "older" ? File.ReadAllBytes(folder.PathTo("older")) : new byte[9000]
            );
        }

        await RecordAsync(hours: 1);
        HistoryGap gap = Assert.Single(Reader().Gaps(), one => one.Cause == GapCause.Missing);
        Assert.Equal(
            mishap == "all lost" ? (null, Start.AddHours(71)) : (Start.AddHours(23), Start.AddHours(48)),
            (gap.From, gap.To)
        );
        await RefillAsync();
        Assert.Equal(
            Enumerable.Range(0, 72).Select(hour => Start.AddHours(hour)),
            Reader().Samples(DateTime.MinValue, DateTime.MaxValue).Select(entry => entry.Record.Utc)
        );
        Assert.DoesNotContain(Reader().Gaps(), one => one.Cause != GapCause.NotRecorded);
    }

    [Fact]
    public async Task What_the_edge_has_lost_too_shows_in_every_export()
    {
        await RecordAsync(hours: 72);
        File.Delete(SecondDay);
        Directory.Delete(folder.PathTo("T1"), recursive: true);
        await RefillAsync();

        string period = $"{Start.AddHours(23):s}Z,{Start.AddHours(48):s}Z";
        Assert.Equal(
            $"tank,from,to,cause\r\nT1,{period},lost\r\n",
            (await Tool.RunAsync("export", HistoryFolder, "--what", "gaps")).Output
        );
        foreach (string what in (string[])["samples", "events", "hours", "spills", "points"])
        {
            ToolResult export = await Tool.RunAsync("export", HistoryFolder, "--what", what);
            Assert.Contains("they are lost", export.Errors, StringComparison.Ordinal);
            Assert.StartsWith(
                $"T1,{Start.AddHours(23):s}Z,",
                export.Output.TrimEnd().Split('\n')[^1],
                StringComparison.Ordinal
            );
        }

        string[] years = (await Tool.RunAsync("export", HistoryFolder, "--what", "return"))
            .Output.TrimEnd()
            .Split("\r\n");
        Assert.Equal(25, years.Skip(1).Sum(year => double.Parse(year.Split(',')[7], provider: null)));
    }

    [Fact]
    public async Task A_return_whose_whole_period_is_a_gap_says_so()
    {
        await RecordAsync(hours: 72);
        Array.ForEach(Directory.GetFiles(HistoryFolder, "*.db"), File.Delete);
        await RecordAsync(hours: 1);
        ToolResult export = await Tool.RunAsync(
            "export",
            HistoryFolder,
            "--what",
            "return",
            "--from",
            $"{Start:s}",
            "--to",
            $"{Start.AddHours(20):s}"
        );
        Assert.EndsWith($"{Start.AddHours(20):s}Z,,,,0,20,,\r\n", export.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Damage_inside_packed_samples_is_told_by_export_and_backup_and_mended_once_it_is_read()
    {
        await RecordAsync(hours: 72);
        byte[] bytes = File.ReadAllBytes(SecondDay);
        bytes.AsSpan(bytes.AsSpan().IndexOf((ReadOnlySpan<byte>)[0x1F, 0x8B, 8]) + 12, 20).Fill(0xFF);
        File.WriteAllBytes(SecondDay, bytes);
        Assert.Contains("are damaged", (await Tool.RunAsync("export", HistoryFolder)).Errors, StringComparison.Ordinal);
        Assert.Equal(1, (await Tool.RunAsync("backup", HistoryFolder, "--out", folder.PathTo("copy"))).Status);

        using (DiskHistory history = new(new HistorySettings(HistoryFolder), log))
            Assert.Equal(48, history.SamplesOf("T1", Start, Start.AddDays(3)).Count());
        await RefillAsync();
        Assert.Equal(72, Reader().Samples(DateTime.MinValue, DateTime.MaxValue).Count());
    }

    [Fact]
    public async Task The_batch_that_meets_a_damaged_file_is_stored_and_shows_the_gap()
    {
        await RecordAsync(hours: 30);
        JournalRecord last = Reader().Samples(DateTime.MinValue, DateTime.MaxValue).Last().Record;
        File.WriteAllBytes(SecondDay, new byte[9000]);
        DiskHistory history = new(new HistorySettings(HistoryFolder), log);
        using (history)
            history.Store("T1", new RecordBatch([last with { Number = last.Number + 1 }]));
        Assert.Equal(("T1", new Watermark(last.Epoch, last.Number + 1)), history.TakeStored());
        Assert.Equal(Start.AddHours(23), Assert.Single(history.Gaps).From);
    }

    [Fact]
    public async Task An_old_file_that_cannot_be_opened_keeps_nothing_else_from_being_stored()
    {
        await RecordAsync(hours: 72);
        using (File.Open(SecondDay, FileMode.Open, FileAccess.ReadWrite, FileShare.None))
            await RecordAsync(hours: 1);
        Assert.Equal(73, Reader().Samples(DateTime.MinValue, DateTime.MaxValue).Count());
        Assert.DoesNotContain(Reader().Gaps(), gap => gap.Cause != GapCause.NotRecorded);
    }

    [Fact]
    public async Task A_history_of_the_first_release_is_taken_as_whole_and_a_later_gap_is_found()
    {
        Directory.CreateDirectory(HistoryFolder);
        foreach (string file in Directory.GetFiles(Repository.PathTo("tests/formats/v1/history")))
            File.Copy(file, Path.Combine(HistoryFolder, Path.GetFileName(file)));
        HistoryReader reader = new(HistoryFolder, "T4", new ProblemList());
        JournalRecord last = reader
            .Samples(DateTime.MinValue, DateTime.MaxValue)
            .Concat(reader.Events(DateTime.MinValue, DateTime.MaxValue))
            .MaxBy(entry => entry.Record.Number)
            .Record;
        foreach (int step in (int[])[1, 3])
        {
            using DiskHistory history = new(new HistorySettings(HistoryFolder), log);
            history.Store("T4", new RecordBatch([last with { Number = last.Number + step }]));
        }

        Assert.Equal(last.Number + 3, Assert.Single(reader.Gaps()).Before.Number);
        Assert.Equal(0, (await Tool.RunAsync("export", HistoryFolder)).Status);
    }

    [Fact]
    public void An_edge_that_goes_on_from_a_restored_image_leaves_no_gap_once_it_has_said_so()
    {
        RecordLedger ledger = new("T1");
        ledger.Add([new(1, 1, 900, Start, Start.AddHours(9)), new(2, 501, 510, Start.AddHours(9), Start.AddHours(10))]);
        JournalRecord before = new()
        {
            Kind = RecordKind.Sample,
            Utc = Start,
            UptimeS = 0,
            Epoch = 1,
            Number = 500,
        };
        ledger.Add([ledger.AnswerIn(new Refill(Assert.Single(ledger.Gaps).Before, [before]))!]);
        Assert.Empty(ledger.Gaps);
    }

    [Theory]
    [InlineData(0, 10)]
    [InlineData(365, 9)]
    [InlineData(-365, 0)]
    public void A_jump_of_the_clock_ages_no_file(int jumpDays, int expired)
    {
        // The files were written 1 to 100 days ago, and are kept for 90.
        string[] files = [.. Enumerable.Range(1, 100).Select(age => folder.Write($"{age}", ""))];
        foreach ((int index, string file) in files.Index())
            File.SetLastWriteTimeUtc(file, Start.AddDays(-1 - index));
        Assert.Equal(
            files[(100 - expired)..].ToHashSet(),
            Expiry.Expired(files, TimeSpan.FromDays(90), TimeSpan.FromDays(2), Start.AddDays(jumpDays))
        );
    }

    private HistoryReader Reader() => new(HistoryFolder, null, new ProblemList());

    // One start of edge and coordinator, which ends once the history has all that is new.
    private async Task RecordAsync(int hours)
    {
        using DiskJournal journal = new(new JournalSettings(folder.PathTo("T1")), log);
        using DiskHistory history = new(new HistorySettings(HistoryFolder), log);
        long before = journal.StoredNumber;
        foreach (int hour in Enumerable.Range((int)before, hours))
        {
            journal.Append(
                new JournalRecord
                {
                    Kind = RecordKind.Sample,
                    Utc = Start.AddHours(hour),
                    UptimeS = 0,
                }
            );
        }
        await journal.FlushAsync();
        history.Store(
            "T1",
            new RecordBatch([.. new JournalReader(folder.PathTo("T1"), new ProblemList()).Records().Skip((int)before)])
        );
    }

    private async Task RefillAsync()
    {
        using DiskJournal journal = new(new JournalSettings(folder.PathTo("T1")), log);
        for (int round = 0; Reader().Gaps().LastOrDefault(gap => gap.Cause == GapCause.Missing) is { } gap; round++)
        {
            Assert.InRange(round, 0, 5);
            journal.FetchRefill(gap.Before);
            await journal.FlushAsync();
            using DiskHistory history = new(new HistorySettings(HistoryFolder), log);
            history.Store("T1", journal.TakeRefill()!);
        }
    }
}
