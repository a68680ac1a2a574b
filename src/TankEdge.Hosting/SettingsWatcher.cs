using TankEdge.Core.Problems;
using TankEdge.Files;

namespace TankEdge.Hosting;

/// <summary>The outcome of reading a changed settings file: the settings, or null with the reasons.</summary>
public sealed record SettingsChange<T>(T? Settings, IReadOnlyList<Problem> Problems)
    where T : class;

/// <summary>How one service's settings are read, and what of them may change while it runs.</summary>
/// <param name="PathsOf">The file, and those that it names.</param>
/// <param name="NeedingRestart">Given the old and the new settings, the part that cannot change, if one has.</param>
public sealed record WatchedKind<T>(
    string Service,
    Func<SourceFile, ProblemList, T> Read,
    Func<T, IReadOnlyList<string>> PathsOf,
    Func<T, T, string?> NeedingRestart
);

/// <summary>
/// Notices when a settings file, or a file that it names, has changed, and checks it off the cycle's thread.
/// </summary>
public sealed class SettingsWatcher<T> : IDisposable
    where T : class
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(1);

    private readonly string path;
    private readonly WatchedKind<T> kind;
    private readonly Func<string, SourceFile> readFile;
    private readonly ITimer timer;
    private T running;
    private IReadOnlyList<string> files;
    private string judged;
    private string seen;
    private SettingsChange<T>? change;

    /// <exception cref="InputException">The file is invalid.</exception>
    public SettingsWatcher(string path, WatchedKind<T> kind)
        : this(path, kind, TimeProvider.System, file => SourceFile.Read(file)) { }

    internal SettingsWatcher(string path, WatchedKind<T> kind, TimeProvider clock, Func<string, SourceFile> readFile)
    {
        this.path = path;
        this.kind = kind;
        this.readFile = readFile;

        // The stamp comes before the reading, so that no save goes unnoticed. It takes a first reading to learn which
        // other files this one names.
        files = kind.PathsOf(kind.Read(readFile(path), new ProblemList()));
        judged = seen = Stamp();
        running = First = kind.Read(readFile(path), Warnings);
        files = kind.PathsOf(running);
        timer = clock.CreateTimer(_ => Look(), null, LookEvery, LookEvery);
    }

    /// <summary>The settings as they were at the start.</summary>
    public T First { get; }

    /// <summary>About <see cref="First"/>.</summary>
    public ProblemList Warnings { get; } = new();

    public SettingsChange<T>? TakeChange() => Interlocked.Exchange(ref change, null);

    public void Dispose() => timer.Dispose();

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
            SettingsChange<T> read = Read();

            // A file that was saved during the reading, or is named for the first time, must stand still as well.
            seen = Stamp();
            if (seen != before)
                return;
            judged = seen;
            running = read.Settings ?? running;
            Volatile.Write(ref change, read);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // No fault in reading new settings may end the control under the old ones.
            Volatile.Write(ref change, new SettingsChange<T>(null, [new Problem(new Place(path), error.Message, "")]));
            judged = seen;
        }
        finally
        {
            Monitor.Exit(timer);
        }
    }

    private SettingsChange<T> Read()
    {
        ProblemList problems = new();
        try
        {
            T changed = kind.Read(readFile(path), problems);
            if (kind.NeedingRestart(running, changed) is { } what)
            {
                return new SettingsChange<T>(
                    null,
                    [
                        new Problem(
                            new Place(path),
                            $"A change of {what} cannot be applied while the {kind.Service} runs.",
                            "Restart the service."
                        ),
                    ]
                );
            }

            files = kind.PathsOf(changed);
            return new SettingsChange<T>(changed, problems.All);
        }
        catch (InputException refused)
        {
            files = [.. kind.PathsOf(running).Union(refused.Problems.Select(problem => problem.Place.File))];
            return new SettingsChange<T>(null, refused.Problems);
        }
    }
}
