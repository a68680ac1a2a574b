using TankEdge.Core.Problems;
using TankEdge.Edge.Sites;
using TankEdge.Files;

namespace TankEdge.Edge.Hosting;

/// <summary>The outcome of reading a changed site file: the site, or null with the reasons.</summary>
internal sealed record SiteChange(Site? Site, IReadOnlyList<Problem> Problems);

/// <summary>
/// Notices when the site file, or a file that it names, has changed, and checks it off the cycle's thread.
/// </summary>
internal sealed class SiteWatcher : IDisposable
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(1);

    private readonly string path;
    private readonly Func<string, SourceFile> readFile;
    private readonly ITimer timer;
    private Site running;
    private IReadOnlyList<string> files;
    private string judged;
    private string seen;
    private SiteChange? change;

    /// <exception cref="InputException">The site file is invalid.</exception>
    public SiteWatcher(string path)
        : this(path, TimeProvider.System, file => SourceFile.Read(file)) { }

    internal SiteWatcher(string path, TimeProvider clock, Func<string, SourceFile> readFile)
    {
        this.path = path;
        this.readFile = readFile;

        // The stamp comes before the reading, so that no save goes unnoticed. It takes a first reading to learn which
        // other files the site file names.
        files = SiteFile.Read(readFile(path), new ProblemList()).SourcePaths;
        judged = seen = Stamp();
        running = First = SiteFile.Read(readFile(path), Warnings);
        files = running.SourcePaths;
        timer = clock.CreateTimer(_ => Look(), null, LookEvery, LookEvery);
    }

    /// <summary>The site as it was at the start.</summary>
    public Site First { get; }

    /// <summary>About <see cref="First"/>.</summary>
    public ProblemList Warnings { get; } = new();

    public SiteChange? TakeChange() => Interlocked.Exchange(ref change, null);

    public void Dispose() => timer.Dispose();

    /// <summary>The section that cannot change under a running edge, if one has.</summary>
    internal static string? NeedingRestart(Site old, Site changed) =>
        old.Id != changed.Id ? "id"
        : old.CycleS != changed.CycleS ? "cycleS"
        : !old.Devices.SequenceEqual(changed.Devices) ? "the wiring"
        : old.Link != changed.Link ? "link"
        : old.Journal != changed.Journal ? "journal"
        : old.Status != changed.Status ? "status"
        : changed.Control.Shadow && !old.Control.Shadow ? "shadow, which would leave the outputs as they stand,"
        : null;

    private string Stamp() =>
        string.Join(
            '|',
            files
                .Select(file => new FileInfo(file))
                .Select(file => file.Exists ? $"{file.LastWriteTimeUtc.Ticks} {file.Length}" : "")
        );

    // A file is read once it has stood still for one look: half of a file that is being saved may well be valid.
    private void Look()
    {
        if (!Monitor.TryEnter(timer))
            return;
        try
        {
            string before = seen;
            seen = Stamp();
            if (seen != before || seen == judged)
                return;
            SiteChange read = Read();

            // A file that was saved during the reading, or is named for the first time, must stand still as well.
            seen = Stamp();
            if (seen != before)
                return;
            judged = seen;
            running = read.Site ?? running;
            Volatile.Write(ref change, read);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // No fault in reading new settings may end the control under the old ones.
            Volatile.Write(ref change, new SiteChange(null, [new Problem(new Place(path), error.Message, "")]));
            judged = seen;
        }
        finally
        {
            Monitor.Exit(timer);
        }
    }

    private SiteChange Read()
    {
        ProblemList problems = new();
        try
        {
            Site changed = SiteFile.Read(readFile(path), problems);
            if (NeedingRestart(running, changed) is { } what)
            {
                return new SiteChange(
                    null,
                    [
                        new Problem(
                            new Place(path),
                            $"A change of {what} cannot be applied while the edge runs.",
                            "Restart the service."
                        ),
                    ]
                );
            }

            files = changed.SourcePaths;
            return new SiteChange(changed, problems.All);
        }
        catch (InputException refused)
        {
            files = [.. running.SourcePaths.Union(refused.Problems.Select(problem => problem.Place.File))];
            return new SiteChange(null, refused.Problems);
        }
    }
}
