using System.Text;
using TankEdge.Core.Problems;

namespace TankEdge.Cli;

internal static class OutputFile
{
    /// <summary>Writes a file whole or not at all, so that a failure leaves an older one as it was.</summary>
    /// <param name="marksEncoding">Adds the byte-order mark without which a spreadsheet misreads UTF-8.</param>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Action<TextWriter> write, bool marksEncoding = false)
    {
        string draft = DraftOf(path);
        bool isDevice = draft == path;
        Guard(path, () =>
        {
            try
            {
                using (StreamWriter writer = new(draft, append: false, new UTF8Encoding(marksEncoding)))
                    write(writer);
                if (!isDevice)
                    File.Move(draft, path, overwrite: true);
            }
            finally
            {
                if (!isDevice && File.Exists(draft))
                    File.Delete(draft);
            }
        });
    }

    /// <summary>Tries a path before long work, and leaves nothing behind.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Check(string path)
    {
        string draft = DraftOf(path);
        if (draft != path)
            Guard(path, () => File.Create(draft, 1, FileOptions.DeleteOnClose).Dispose());
    }

    /// <exception cref="InputException">The change to the file failed.</exception>
    public static void Guard(string path, Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string why = error is DirectoryNotFoundException ? "Its folder does not exist." : error.Message;
            throw new InputException(
                new Place(path),
                $"The file cannot be written. {why}",
                "Check the folder, its rights and the free space."
            );
        }
    }

    private static string DraftOf(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
            throw new InputException(new Place("''"), "The name of a file to write is empty.", "Name a file.");
        if (Directory.Exists(path))
        {
            throw new InputException(
                new Place(path),
                "The file cannot be written. This is a folder.",
                "Name a file in it."
            );
        }

        // A pipe or a device such as /dev/stdout is written to, not replaced.
        return Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal)
            ? path
            : $"{path}.{Environment.ProcessId}.tmp";
    }
}
