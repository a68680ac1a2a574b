using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Import;

/// <summary>Puts a scenario and the files that it names into a folder: all of them, checked, or none.</summary>
internal static class FileSet
{
    /// <param name="texts">By file name.</param>
    /// <exception cref="InputException">
    /// A file is in the way or cannot be written, or the scenario is not valid.
    /// </exception>
    public static void Write(string scenarioPath, IReadOnlyDictionary<string, string> texts, bool overwrites)
    {
        string folder = Path.GetDirectoryName(scenarioPath) ?? "";
        string drafts = Path.Combine(folder, $".import-{Guid.NewGuid():N}");
        try
        {
            foreach ((string name, string text) in texts)
                CheckWay(Path.Combine(folder, name), text, overwrites);
            Directory.CreateDirectory(Path.Combine(drafts, "old"));
            Directory.CreateDirectory(Path.Combine(drafts, "new"));
            try
            {
                foreach ((string name, string text) in texts)
                    File.WriteAllText(Path.Combine(drafts, "new", name), text);
                ScenarioFile.Read(
                    SourceFile.Read(Path.Combine(drafts, "new", Path.GetFileName(scenarioPath))),
                    new ProblemList()
                );
                Swap(folder, drafts, texts.Keys);
            }
            finally
            {
                Directory.Delete(drafts, recursive: true);
            }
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

    // Nothing is lost where the file is empty or would stay the same.
    private static void CheckWay(string path, string text, bool overwrites)
    {
        if (Directory.Exists(path))
            throw new InputException(new Place(path), "This is a folder.", "Name a file with --out.");
        if (
            !overwrites
            && File.Exists(path)
            && new FileInfo(path).Length is > 0 and var length
            && (length > 4L * text.Length || File.ReadAllText(path) != text)
        )
        {
            throw new InputException(
                new Place(path),
                "This exists already.",
                "Choose another --out, or replace the files with --force."
            );
        }
    }

    private static void Swap(string folder, string drafts, IEnumerable<string> names)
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
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            foreach ((string from, string to) in moved)
                File.Move(to, from);
            throw;
        }
    }
}
