using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Import;

/// <summary>Puts a scenario and the files that it names into a folder: all of them, checked, or none.</summary>
internal sealed class FileSet(string scenarioPath, bool overwrites)
{
    private readonly string folder = Path.GetDirectoryName(scenarioPath) ?? "";

    /// <summary>True if nothing is lost by writing this text there: the file is absent, empty or the same.</summary>
    public bool IsFreeFor(string name, string text) =>
        Guarded(() =>
            new FileInfo(Path.Combine(folder, name)) is not { Exists: true, Length: > 0 } file
            || (file.Length <= 4L * text.Length && File.ReadAllText(file.FullName) == text)
        );

    /// <param name="texts">By file name.</param>
    /// <exception cref="InputException">A file or a folder is in the way.</exception>
    public void CheckWays(IEnumerable<KeyValuePair<string, string>> texts)
    {
        foreach ((string name, string text) in texts)
        {
            Place place = new(Path.Combine(folder, name));
            if (Directory.Exists(place.File))
                throw new InputException(place, "This is a folder.", "Name a file with --out.");
            if (!overwrites && !IsFreeFor(name, text))
            {
                throw new InputException(
                    place,
                    "This exists already.",
                    "Choose another --out, or replace the files with --force."
                );
            }
        }
    }

    /// <summary>Replaces whatever is there.</summary>
    /// <exception cref="InputException">A file cannot be written, or the scenario is not valid.</exception>
    public void Write(IReadOnlyDictionary<string, string> texts) =>
        Guarded(() =>
        {
            string drafts = Path.Combine(folder, $".import-{Guid.NewGuid():N}");
            Directory.CreateDirectory(Path.Combine(drafts, "old"));
            try
            {
                Directory.CreateDirectory(Path.Combine(drafts, "new"));
                foreach ((string name, string text) in texts)
                    File.WriteAllText(Path.Combine(drafts, "new", name), text);
                return Swap(drafts, texts.Keys);
            }
            finally
            {
                Directory.Delete(drafts, recursive: true);
            }
        });

    // The scenario is read where it will stay, since the model's copy names other files from there.
    private Scenario Swap(string drafts, IEnumerable<string> names)
    {
        Stack<(string From, string To)> moved = [];
        void Move(string from, string to)
        {
            File.Move(from, to);
            moved.Push((from, to));
        }

        try
        {
            foreach (string name in names)
            {
                if (File.Exists(Path.Combine(folder, name)))
                    Move(Path.Combine(folder, name), Path.Combine(drafts, "old", name));
                Move(Path.Combine(drafts, "new", name), Path.Combine(folder, name));
            }

            return ScenarioFile.Read(SourceFile.Read(scenarioPath), new ProblemList());
        }
        catch
        {
            foreach ((string from, string to) in moved)
                File.Move(to, from);
            throw;
        }
    }

    private T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                new Place(scenarioPath),
                $"The files cannot be written. {error.Message}",
                "Check the folder, its rights and the free space."
            );
        }
    }
}
