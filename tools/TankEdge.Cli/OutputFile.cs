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
        // A pipe or a device such as /dev/stdout is written to, not replaced.
        bool isDevice = Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal);
        string draft = isDevice ? path : $"{path}.{Environment.ProcessId}.tmp";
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
}
